import type { Api } from '@weir/http/api';
import { EXIT } from '../failure.ts';
import { plural, printJson, printLine } from '../output/print.ts';
import { describeStatus, entryName } from '../output/status.ts';

const MARKS = { add: ['+', 'green'], update: ['~', 'yellow'], remove: ['-', 'red'] } as const;

export function printChange(change: Api<'EntryChange'>, remark = ''): void {
  const [mark, style] = MARKS[change.action];
  // One flow of config can be two on the switch.
  for (const text of change.text.split('\n')) printLine(`  ${mark} ${entryName(change)}: ${text}${remark}`, style);
}

export function printWarnings(warnings: Api<'Warning'>[]): void {
  for (const warning of warnings) {
    printLine(`  Warning: ${warning.id === undefined ? '' : `${entryName(warning)}: `}${warning.message}`, 'yellow');
  }
}

export function printCounts({ added, changed, removed, unchanged }: Api<'DevicePlan'>['config']): void {
  printLine(`  Config: ${added} added, ${changed} changed, ${removed} removed, ${unchanged} unchanged`, 'dim');
}

function differs({ config, stages, problems }: Api<'DevicePlan'>): boolean {
  return config.added + config.changed + config.removed + stages.flat().length + problems.length > 0;
}

function printDevicePlan(plan: Api<'DevicePlan'>): void {
  const { node, connected, config, stages, problems, configOnly = [], warnings = [] } = plan;
  printLine(connected ? node : `${node} (not connected; compared with stored config)`, 'bold');
  for (const change of stages.flat()) printChange(change);
  for (const change of configOnly) printChange(change, '  # in config only');
  for (const problem of problems) printLine(`  ! ${describeStatus(problem)}`, 'red');
  printWarnings(warnings);
  printCounts(config);
}

/** Prints the answer to a dry run, and sets the exit status by it. */
export function showPlan(plan: Api<'Plan'>, { json }: { json?: boolean }): void {
  const notable = plan.devices.filter((device) => differs(device) || device.warnings?.length);
  if (json) printJson(plan);
  else if (notable.length === 0) printLine(`No differences on ${plural(plan.devices.length, 'device')}.`);
  else notable.forEach(printDevicePlan);
  if (plan.devices.some(differs)) process.exitCode = EXIT.differs;
}
