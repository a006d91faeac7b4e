import type { Operation, Scope } from '@weir/datastore';
import { authorOf } from '../../common/author.ts';
import { forDevices } from '../../common/fan-out.ts';
import { flag } from '../../common/query.ts';
import { preconditions } from '../../config/conditions.ts';
import { sendOutcome, WAIT } from '../outcome.ts';
import type { Call } from '../route.ts';
import { EFFECT, refuseIfUnsafe, SAFE, withEffect } from '../trace/routes.ts';
import { dryRun, PLANS_AT_ONCE } from './dry-run.ts';
import { comparisonOf, reportOn } from './report.ts';
import { type DeviceUpdate, operationsOf, targetOf } from './update.ts';

/** The parameters of every route that writes config. */
export const WRITE = {
  'dry-run': flag('Change nothing, and answer with the plan.'),
  wait: WAIT,
  report: flag('Also say what the write changes in config, with any warnings.'),
  ...EFFECT,
  safe: SAFE,
};

function scopeOf({ id }: Record<string, string>): Scope {
  return id === undefined ? {} : { node: id };
}

/** All updates are one transaction. `If-Match` and `If-None-Match` are about `scope`: by default, what the URL names. */
export async function write(
  call: Call<typeof WRITE>,
  updates: DeviceUpdate[],
  scope: Scope = scopeOf(call.params),
  requirements: Operation[] = [],
): Promise<unknown> {
  const { services, request, reply, query } = call;
  const waitMs = services.waitTime(request);
  if (query['dry-run']) return withEffect(call, await dryRun(services, updates));
  const effect = query.safe ? await refuseIfUnsafe(call, await dryRun(services, updates)) : undefined;
  const comparisons = query.report
    ? await forDevices(updates, (each) => comparisonOf(services, each), PLANS_AT_ONCE)
    : undefined;
  // Nothing but names is kept through the wait, which can be long.
  const targets = waitMs === undefined ? [] : updates.map(targetOf);
  const operations = [...preconditions(request, scope), ...requirements, ...updates.flatMap(operationsOf)];
  const { revision } = await services.datastore.config.commit(operations, authorOf(request));
  // Looking for warnings takes long, so it is done while the switches are being programmed.
  const reports = comparisons && (await forDevices(comparisons, reportOn, PLANS_AT_ONCE));
  if (waitMs === undefined) return { revision, reports, effect };
  return sendOutcome(services, reply, revision, targets, waitMs, { reports, effect });
}
