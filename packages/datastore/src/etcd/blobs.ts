import type { Condition, EtcdConnection, Request } from '@weir/etcd';
import { DatastoreError } from '../errors.ts';
import { KEYS } from './layout.ts';

/** A third of the 1.5 MiB that etcd allows in a request by default. */
export const PART_BYTES = 2 ** 19;
/** How long after its writer falls silent a blob counts as abandoned. */
const STAGING_SECONDS = 30;

/** A blob that is all in etcd. One transaction with this condition and this request makes it count. */
export interface StagedBlob {
  parts: number;
  intact: Condition;
  adopt: Request;
}

export async function stageBlob(etcd: EtcdConnection, id: string, bytes: Buffer): Promise<StagedBlob> {
  const marker = KEYS.staging + id;
  const intact: Condition = { key: marker, exists: true };
  const lease = await etcd.grant(STAGING_SECONDS);
  await etcd.txn({
    run: [
      { put: marker, value: '', lease },
      { put: KEYS.blobs + id, value: '' },
    ],
  });
  const parts = Math.ceil(bytes.length / PART_BYTES);
  for (let part = 0; part < parts; part++) {
    const value = bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
    const { succeeded } = await etcd.txn({ when: [intact], run: [{ put: `${KEYS.parts}${id}/${part}`, value }] });
    if (!succeeded) throw stagingLapsed();
    await etcd.keepAlive(lease);
  }
  return { parts, intact, adopt: { remove: marker } };
}

export function stagingLapsed(): DatastoreError {
  return new DatastoreError(
    'unavailable',
    `a large write to etcd stalled for ${STAGING_SECONDS} s; nothing was changed`,
  );
}

/** Undefined if it has been collected meanwhile. */
export async function readBlob(etcd: EtcdConnection, id: string, parts: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  for (let part = 0; part < parts; part++) {
    const { replies } = await etcd.txn({ run: [{ get: `${KEYS.parts}${id}/${part}` }] });
    if (replies[0].keys.length === 0) return undefined;
    chunks.push(replies[0].keys[0].value);
  }
  return Buffer.concat(chunks);
}
