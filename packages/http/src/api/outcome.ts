import { setTimeout as sleep } from 'node:timers/promises';
import { type DeviceControl, DeviceError, type EntryStatus } from '@weir/engine/control';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { forDevices } from '../common/fan-out.ts';
import type { HttpLimits } from '../common/limits.ts';
import { invalidParameter, text } from '../common/query.ts';
import type { Services, WaitTarget } from '../common/services.ts';
import { unlessAbsent } from './absence.ts';
import type { Api } from './types.ts';

type Outcome = Api<'DeviceOutcome'>['outcome'];
type TimedTarget = WaitTarget & { writtenAt: number | undefined };

export const WAIT = text('Answer once the switch has confirmed or refused the change: no value, or milliseconds.');

const LISTED_ENTRIES = 100;
const OWNER_RETRY_MS = 100;

/** A device whose turn comes after the wait has run out is still asked how it stands, but only for this long. */
const OVERTIME_MS = 5000;

/** The worst comes first. */
const STATUS_OF_OUTCOME: [Outcome, number][] = [
  ['failed', 422],
  ['pending', 202],
  ['not-connected', 202],
  ['confirmed', 200],
];

/** When each write that waits was about to be made, in milliseconds since 1970. */
const writeTimes = new WeakMap<FastifyRequest, number>();

export function waitTime(request: FastifyRequest, limits: HttpLimits): number | undefined {
  const { wait } = request.query as Record<string, string | string[] | undefined>;
  const value = wait === undefined ? 'false' : WAIT.read([wait].flat(), 'wait').trim().toLowerCase();
  if (value === 'false') return undefined;
  writeTimes.set(request, Date.now());
  if (value === '' || value === 'true') return limits.defaultWaitMs;
  if (/^\d+$/.test(value) && Number(value) <= limits.maxWaitMs) return Number(value);
  throw invalidParameter('wait', value, `no value, or milliseconds from 0 to ${limits.maxWaitMs}`);
}

export async function sendOutcome(
  services: Services,
  reply: FastifyReply,
  revision: number,
  targets: WaitTarget[],
  waitMs: number,
  more?: Pick<Api<'Written'>, 'reports' | 'effect'>,
): Promise<FastifyReply> {
  const deadline = performance.now() + waitMs;
  const writtenAt = writeTimes.get(reply.request);
  const devices = await forDevices(targets, (target) =>
    follow(services.device(target.node), { ...target, writtenAt }, revision, deadline),
  );
  const worst = STATUS_OF_OUTCOME.find(([outcome]) => devices.some((device) => device.outcome === outcome));
  const [outcome, status] = worst ?? ['confirmed', 200];
  const body: Api<'Written'> = { revision, outcome, devices, ...more };
  return reply.code(status).type('application/json').send(body);
}

/** The write is stored by now, so trouble with the switch is an outcome and never an error. */
async function follow(
  device: DeviceControl,
  target: TimedTarget,
  revision: number,
  deadline: number,
): Promise<Api<'DeviceOutcome'>> {
  const unknown = { node: target.node, total: 0, entries: [] };
  if (performance.now() > deadline + OVERTIME_MS) return { ...unknown, outcome: 'pending' };
  for (;;) {
    try {
      const timeoutMs = Math.max(0, Math.ceil(deadline - performance.now()));
      return (
        (await unlessAbsent(settle(device, target, revision, timeoutMs))) ?? { ...unknown, outcome: 'not-connected' }
      );
    } catch (error) {
      if (!(error instanceof DeviceError)) throw error;
      if (error.code !== 'not-owner' || performance.now() >= deadline) return { ...unknown, outcome: 'pending' };
      await sleep(OWNER_RETRY_MS);
    }
  }
}

async function settle(
  device: DeviceControl,
  { node, entries, table, tables, writtenAt }: TimedTarget,
  revision: number,
  timeoutMs: number,
): Promise<Api<'DeviceOutcome'>> {
  const ofTable = table !== undefined && { kind: 'flow' as const, table };
  const query = { entries, tables, writtenAt, limit: LISTED_ENTRIES, ...ofTable };
  const page = await device.settle(revision, query, timeoutMs);
  const withState = async (state: 'failed' | 'pending'): Promise<EntryStatus[]> =>
    page.total > page.entries.length
      ? (await device.status({ ...query, state })).entries
      : page.entries.filter((entry) => entry.state === state);

  const failed = await withState('failed');
  const pending = page.settled ? [] : await withState('pending');
  const done = page.entries.filter(({ state }) => state === 'installed' || state === 'expired');
  const outcome = failed.length > 0 ? 'failed' : page.settled ? 'confirmed' : 'pending';
  return { node, outcome, total: page.total, entries: [...failed, ...pending, ...done].slice(0, LISTED_ENTRIES) };
}
