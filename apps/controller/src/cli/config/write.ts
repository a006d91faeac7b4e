import type { Api } from '@weir/http/api';
import { type Body, Client, type ClientOptions, type Query } from '../client.ts';
import { EXIT } from '../failure.ts';
import { plural, printJson, printLine } from '../output/print.ts';
import { describeStatus, STATE_STYLES } from '../output/status.ts';
import { printEffect } from '../trace/effect.ts';
import { withJobProgress } from '../trace/job.ts';
import { printChange, printCounts, printWarnings, showPlan } from './plan.ts';

export interface WriteOptions extends ClientOptions {
  /** Seconds. */
  wait?: number;
  requireConnected?: boolean;
  dryRun?: boolean;
  effect?: boolean;
  safe?: boolean;
  assume?: string;
}

/** A request to one of the routes that write config. */
export interface WriteRequest {
  method: string;
  path: string;
  query?: Query;
  body?: Body;
  /** Whether to list the changes to config, which the user has not spelled out one by one. */
  listChanges?: boolean;
}

const OUTCOMES = {
  confirmed: ['confirmed by the switch', 'green'],
  failed: ['stored, but not all of it is installed', 'red'],
  pending: ['stored, but the switch has not confirmed it yet', 'yellow'],
  'not-connected': ['stored; the switch is not connected, and gets it when it is', 'yellow'],
} as const;

async function describeInstallation(client: Client): Promise<string> {
  const summaries = await client.get<Api<'Summary'>[]>('summaries').catch(() => []);
  const pending = summaries.reduce((sum, summary) => sum + (summary.connected ? summary.pending : 0), 0);
  return pending > 0 ? `Applying, ${pending} entries to go` : 'Applying';
}

function printOutcome({ node, outcome, total, entries }: Api<'DeviceOutcome'>): void {
  const [text, style] = OUTCOMES[outcome];
  printLine(
    `${node}: ${text}${outcome === 'confirmed' && total > 0 ? ` (${plural(total, 'entry', 'entries')})` : ''}`,
    style,
  );
  const failed = entries.filter((entry) => entry.state === 'failed');
  for (const entry of failed) printLine(`  ! ${describeStatus(entry)}`, STATE_STYLES.failed);
  if (failed.length > 0 && failed.length === entries.length && total > entries.length) {
    printLine(`  There may be more; see: weir flows ${node} --state failed`, 'dim');
  }
}

function printWritten({ revision, devices = [], reports = [] }: Api<'Written'>, listChanges: boolean): void {
  const outcomes = new Map(devices.map((device) => [device.node, device]));
  if (reports.length === 0) printLine(`Stored as revision ${revision}.`);
  for (const { node, config, changes, warnings } of reports) {
    const outcome = outcomes.get(node);
    if (outcome) printOutcome(outcome);
    else printLine(`${node}: stored as revision ${revision}`);
    const unlisted = config.added + config.changed + config.removed - changes.length;
    for (const change of listChanges ? changes : []) printChange(change);
    if (listChanges && unlisted > 0) printLine(`  and ${unlisted} more`, 'dim');
    printWarnings(warnings);
    printCounts(config);
  }
}

function setExitStatus(
  devices: Api<'DeviceOutcome'>[],
  { requireConnected }: Pick<WriteOptions, 'requireConnected'>,
): void {
  const some = (outcome: Api<'DeviceOutcome'>['outcome']): boolean =>
    devices.some((device) => device.outcome === outcome);
  if (some('failed')) process.exitCode = EXIT.differs;
  else if (some('pending') || (requireConnected && some('not-connected'))) process.exitCode = EXIT.unconfirmed;
}

/** Prints what each switch made of a write, unless JSON is asked for, and sets the exit status. */
export function reportOutcomes(
  devices: Api<'DeviceOutcome'>[],
  options: Pick<WriteOptions, 'json' | 'requireConnected'>,
): void {
  if (!options.json) devices.forEach(printOutcome);
  setExitStatus(devices, options);
}

/** Sends a write or its dry run, prints the answer, and sets the exit status by it. */
export async function write(request: WriteRequest, options: WriteOptions): Promise<void> {
  const client = new Client(options);
  const { method, path, body, listChanges = false } = request;
  const query = { ...request.query, effect: options.effect, safe: options.safe, assume: options.assume };
  if (options.dryRun) {
    const planning = (job: string): Promise<Api<'Plan'>> =>
      client.call(method, path, { body, query: { ...query, job, 'dry-run': true } });
    const plan = await withJobProgress(client, () => 'Planning', planning);
    showPlan(plan, options);
    if (plan.effect && !options.json) printEffect(plan.effect);
    return;
  }
  const waitMs = (options.wait ?? 0) * 1000;
  const reply = await withJobProgress<Api<'Written'>>(
    client,
    () => describeInstallation(client),
    (job) =>
      client.call(method, path, { body, waitMs, query: { ...query, job, report: true, wait: waitMs || undefined } }),
  );
  if (options.json) printJson(reply);
  else printWritten(reply, listChanges);
  if (reply.effect && !options.json) printEffect(reply.effect);
  setExitStatus(reply.devices ?? [], options);
}
