import { setTimeout as sleep } from 'node:timers/promises';
import { DEVICE_METHODS, type DeviceControl, DeviceError, type StatusQuery } from '@weir/engine/control';
import type { HttpLimits } from '../common/limits.ts';
import { type DeviceMethod, type DeviceOutcome, isRepeatable } from './local-member.ts';
import type { Members } from './members.ts';
import { PeerError } from './peer.ts';

const RETRY_MS = 50;

/** The calls to a device that a member of protocol version 1 answers. */
const PROTOCOL_1_METHODS = [
  'summary',
  'status',
  'settle',
  'reconcile',
  'preview',
  'flowStatistics',
  'refreshStatistics',
  'nameFlow',
  'version',
  'request',
  'change',
  'batch',
];

/** Such a member ignores `tables` in a status query and would report too little, so it is asked for the whole device. */
export function inProtocol1(method: DeviceMethod, args: unknown[]): unknown[] {
  if (method !== 'settle' && method !== 'status') return args;
  const at = method === 'settle' ? 1 : 0;
  const { entries, tables, ...wider } = args[at] as StatusQuery;
  return tables === undefined ? args : args.with(at, wider);
}

/** A device wherever it is owned. While ownership moves, a call that is safe to make again looks for the new owner. */
export function routedDevice(id: string, members: Members, limits: HttpLimits): DeviceControl {
  async function attempt(method: DeviceMethod, given: unknown[], elapsedMs: number): Promise<DeviceOutcome> {
    // `settle` takes a time to wait, of which a second attempt gets only what is left.
    const waitMs = method === 'settle' ? Math.max(0, Number(given[2]) - elapsedMs) : 0;
    const args = method === 'settle' ? given.with(2, waitMs) : given;
    const owner = await members.ownerOf(id);
    if (owner === undefined || owner === 'self') return members.local.callDevice(id, method, args);
    if (owner.protocol === 1 && !PROTOCOL_1_METHODS.includes(method)) {
      const message = `member ${owner.name}, which owns ${id}, runs an earlier version of Weir; upgrade it first`;
      return { failure: { code: 'unsupported', message, elsewhere: false } };
    }
    try {
      return await owner.call(
        'callDevice',
        [id, method, owner.protocol === 1 ? inProtocol1(method, args) : args],
        limits.memberCallMs + waitMs,
      );
    } catch (error) {
      if (!(error instanceof PeerError)) throw error;
      const elsewhere = isRepeatable(method) || !error.mayHaveRun;
      const message = elsewhere ? error.message : `${error.message}; the switch may or may not have got the request`;
      return { failure: { code: 'not-owner', message, elsewhere } };
    }
  }

  async function connectedAnywhere(): Promise<boolean> {
    return (await members.gather('device', id, { flows: false })).some(({ value }) => value !== undefined);
  }

  async function call(method: DeviceMethod, args: unknown[]): Promise<unknown> {
    const startedAt = performance.now();
    let deadline: number | undefined;
    for (;;) {
      const outcome = await attempt(method, args, Math.floor(performance.now() - startedAt));
      if ('value' in outcome) return outcome.value;
      const { code, message, refusal, elsewhere } = outcome.failure;
      if (!elsewhere || (code === 'not-connected' && !(await connectedAnywhere()))) {
        throw new DeviceError(code, message, refusal);
      }
      deadline ??= performance.now() + limits.ownerSearchMs;
      if (performance.now() >= deadline) throw new DeviceError('not-owner', `no member serves ${id} now: ${message}`);
      await sleep(RETRY_MS);
    }
  }

  const calls = DEVICE_METHODS.map((method) => [method, (...args: unknown[]) => call(method, args)]);
  return Object.fromEntries(calls);
}
