import { EXPERIMENTER, type MessageOf, type Role } from '@weir/openflow';
import { DeviceError } from '../errors.ts';
import type { Requests } from '../requests/types.ts';

/** Another member's request can land between reading the generation id and using it. */
export const ROLE_ATTEMPTS = 5;

/**
 * Asks for the master role under the switch's generation id plus `term`. Terms grow from owner to owner, so a later
 * owner's id is always ahead of an earlier one's, wherever the switch's id started and however late the earlier
 * request arrives. `stillOwner` is checked after the read, or a deposed owner could build on its successor's id.
 */
export function becomeMaster(requests: Requests, term: bigint, stillOwner: () => boolean): Promise<void> {
  return changeRole(requests, 'master', (generation) => {
    if (!stillOwner()) throw new DeviceError('not-owner', 'ownership ended before the master role was taken');
    return BigInt.asUintN(64, generation + term);
  });
}

/** Asks for the slave role, leaving the generation id as it is. */
export function becomeSlave(requests: Requests): Promise<void> {
  return changeRole(requests, 'slave', (generation) => generation);
}

async function changeRole(requests: Requests, role: Role, next: (generation: bigint) => bigint): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const current = await requests.request({ type: 'roleRequest', role: 'noChange', generationId: 0n });
    const generationId = next((current as MessageOf<'roleReply'>).generationId);
    try {
      const reply = (await requests.request({ type: 'roleRequest', role, generationId })) as MessageOf<'roleReply'>;
      if (reply.role === role) return;
      throw new DeviceError('bad-reply', `the switch answers a request for the ${role} role with ${reply.role}`);
    } catch (error) {
      if (!isStale(error) || attempt === ROLE_ATTEMPTS) throw error;
    }
  }
}

const ONF_ROLE_STATUS = 1911;
const ROLE_MASTER = 2;

/** Whether this is the ONF's role-status message, saying that the connection is no longer the master. */
export function reportsLostMastership(bytes: Buffer, offset: number, length: number): boolean {
  if (length < 20 || bytes.readUInt32BE(offset + 8) !== EXPERIMENTER.ONF) return false;
  return bytes.readUInt32BE(offset + 12) === ONF_ROLE_STATUS && bytes.readUInt32BE(offset + 16) !== ROLE_MASTER;
}

function isStale(error: unknown): boolean {
  return error instanceof DeviceError && error.refusal?.code === 'STALE';
}

/** Whether the failure means that the switch does not do roles, as opposed to denying this one. */
export function lacksRoles(error: unknown): error is DeviceError {
  return (
    error instanceof DeviceError &&
    ['refused', 'timeout', 'bad-reply', 'unsupported'].includes(error.code) &&
    !isStale(error)
  );
}
