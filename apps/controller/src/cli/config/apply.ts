import type { Api } from '@weir/http/api';
import { Client, type ClientOptions, devicePath } from '../client.ts';
import { readConfigFile } from '../config-file.ts';
import { EXIT, Failure } from '../failure.ts';
import { inputName } from '../input.ts';
import { plural, printJson, printLine } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { describeStatus, entryName, STATE_STYLES } from '../output/status.ts';

export interface FileOptions extends ClientOptions {
  device?: string;
  merge?: boolean;
  prune?: boolean;
}

export interface ApplyOptions extends FileOptions {
  /** Seconds. */
  wait: number;
  requireConnected?: boolean;
}

const MARKS = { add: ['+', 'green'], update: ['~', 'yellow'], remove: ['-', 'red'] } as const;

/** A file for `--device` may be a single flow, so it takes `--prune` to let it replace all that the device has. */
async function send<Reply>(
  client: Client,
  file: string,
  options: FileOptions,
  waitMs: number | 'dry-run',
): Promise<Reply> {
  const { device, merge, prune } = options;
  const body = await readConfigFile(file);
  const method = merge || (device && !prune) ? 'PATCH' : 'PUT';
  const query = { prune: prune && !device };
  const call =
    waitMs === 'dry-run'
      ? { body, query: { ...query, 'dry-run': true } }
      : { body, waitMs, query: { ...query, wait: waitMs || undefined } };
  try {
    return await client.call(method, device ? devicePath(device, 'config') : 'config', call);
  } catch (error) {
    if (error instanceof Failure && error.exitCode === EXIT.badInput)
      error.message = `${inputName(file)}: ${error.message}`;
    throw error;
  }
}

function differs({ config, stages, problems }: Api<'DevicePlan'>): boolean {
  return config.added + config.changed + config.removed + stages.flat().length + problems.length > 0;
}

function printPlan({ node, connected, config, stages, problems }: Api<'DevicePlan'>): void {
  printLine(connected ? node : `${node} (not connected; compared with stored config)`, 'bold');
  for (const change of stages.flat()) {
    const [mark, style] = MARKS[change.action];
    printLine(`  ${mark} ${entryName(change)}: ${change.text}`, style);
  }
  for (const problem of problems) printLine(`  ! ${describeStatus(problem)}`, 'red');
  const { added, changed, removed, unchanged } = config;
  printLine(`  Config: ${added} added, ${changed} changed, ${removed} removed, ${unchanged} unchanged`, 'dim');
}

export async function diff(file: string, options: FileOptions): Promise<void> {
  const client = new Client(options);
  const reply = await withProgress(
    () => 'Planning',
    () => send<Api<'Plan'>>(client, file, options, 'dry-run'),
  );
  const different = reply.devices.filter(differs);
  if (options.json) printJson(reply);
  else if (different.length === 0) printLine(`No differences on ${plural(reply.devices.length, 'device')}.`);
  else different.forEach(printPlan);
  if (different.length > 0) process.exitCode = EXIT.differs;
}

async function describeInstallation(client: Client): Promise<string> {
  const summaries = await client.get<Api<'Summary'>[]>('summaries').catch(() => []);
  const pending = summaries.reduce((sum, summary) => sum + (summary.connected ? summary.pending : 0), 0);
  return pending > 0 ? `Applying, ${pending} entries to go` : 'Applying';
}

const OUTCOMES = {
  confirmed: ['confirmed by the switch', 'green'],
  failed: ['stored, but not all of it is installed', 'red'],
  pending: ['stored, but the switch has not confirmed it yet', 'yellow'],
  'not-connected': ['stored; the switch is not connected, and gets it when it is', 'yellow'],
} as const;

function printOutcome({ node, outcome, total, entries }: Api<'DeviceOutcome'>): void {
  const [text, style] = OUTCOMES[outcome];
  printLine(`${node}: ${text}${outcome === 'confirmed' ? ` (${plural(total, 'entry', 'entries')})` : ''}`, style);
  const failed = entries.filter((entry) => entry.state === 'failed');
  for (const entry of failed) printLine(`  ! ${describeStatus(entry)}`, STATE_STYLES.failed);
  if (failed.length > 0 && failed.length === entries.length && total > entries.length) {
    printLine(`  There may be more; see: weir flows ${node} --state failed`, 'dim');
  }
}

export async function apply(file: string, options: ApplyOptions): Promise<void> {
  const client = new Client(options);
  const reply = await withProgress(
    () => describeInstallation(client),
    () => send<Api<'Written'>>(client, file, options, options.wait * 1000),
  );
  const devices = reply.devices ?? [];
  if (options.json) printJson(reply);
  else if (devices.length === 0) printLine(`Stored as revision ${reply.revision}.`);
  reportOutcomes(devices, options);
}

/** Prints what each switch made of a write, unless JSON is asked for, and sets the exit status. */
export function reportOutcomes(
  devices: Api<'DeviceOutcome'>[],
  options: Pick<ApplyOptions, 'json' | 'requireConnected'>,
): void {
  if (!options.json) devices.forEach(printOutcome);
  const some = (outcome: Api<'DeviceOutcome'>['outcome']): boolean =>
    devices.some((device) => device.outcome === outcome);
  if (some('failed')) process.exitCode = EXIT.differs;
  else if (some('pending') || (options.requireConnected && some('not-connected'))) process.exitCode = EXIT.unconfirmed;
}
