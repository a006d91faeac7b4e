import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import type { EtcdConnection } from '@weir/etcd';
import { v4 as uuid } from 'uuid';
import { type Frames, FrameWriter } from '../config/frames.ts';
import { pagesOf } from '../sqlite/reader.ts';
import type { Store } from '../sqlite/store.ts';
import { stageBlob } from './blobs.ts';
import { KEYS, type SnapshotHeader } from './layout.ts';
import type { Replica } from './replica.ts';

/** The lock only saves work. Were it to run out, the second snapshot to finish would be dropped. */
const LOCK_SECONDS = 60;

/** Stores the replica's state in place of the snapshot that was written at revision `replaces`. */
export async function writeSnapshot(
  etcd: EtcdConnection,
  replica: Replica,
  store: Store,
  replaces: number,
): Promise<void> {
  const unchanged = { key: KEYS.snapshot, revision: replaces };
  const lease = await etcd.grant(LOCK_SECONDS);
  try {
    const lock = await etcd.txn({
      when: [unchanged, { key: KEYS.snapshotting, revision: 0 }],
      run: [{ put: KEYS.snapshotting, value: '', lease }],
    });
    if (!lock.succeeded) return;

    const { position } = replica;
    const { revision } = store;
    const { bytes, size } = await encode(store);
    const blob = uuid();
    const { parts, intact, adopt } = await stageBlob(etcd, blob, bytes);
    const header: SnapshotHeader = { ...position, blob, parts, size, revision, checksum: crc32(bytes) };
    await etcd.txn({ when: [unchanged, intact], run: [{ put: KEYS.snapshot, value: JSON.stringify(header) }, adopt] });
  } finally {
    await etcd.revoke(lease);
  }
}

/** The state as of the call. Other work goes on between its pages. */
async function encode(store: Store): Promise<Frames> {
  using snapshot = store.snapshot();
  const frames = new FrameWriter();
  frames.add(Array.from(snapshot.values(), ([name, value]) => ({ op: 'value', name, value })));
  for (const runs of pagesOf(snapshot.runs({}))) {
    frames.add([{ op: 'put', runs }]);
    await setImmediate();
  }
  for (const runs of pagesOf(snapshot.allRetired())) {
    frames.add([{ op: 'retire', runs }]);
    await setImmediate();
  }
  const { history } = snapshot;
  // Without history the state is of format 1, and members that know no other must be able to load it.
  if (history.oldest === undefined) return frames.finish();
  frames.add([
    { op: 'know', nodes: snapshot.knownNodes() },
    { op: 'history', from: history.oldest },
  ]);
  for (const rows of history.rows()) {
    frames.add([{ op: 'history', rows }]);
    await setImmediate();
  }
  return frames.finish();
}
