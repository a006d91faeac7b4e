import type { Api } from '@weir/http/api';
import { Client } from '../client.ts';
import { EXIT, Failure } from '../failure.ts';
import { plural, printJson, printLine } from '../output/print.ts';
import { printAssumptions, withJobProgress } from './job.ts';
import type { TraceOptions } from './trace.ts';

const SEVERITIES = ['error', 'warning', 'note'] as const;
const STYLES = { error: 'red', warning: 'yellow', note: undefined } as const;

interface CheckOptions extends TraceOptions {
  failOn: (typeof SEVERITIES)[number];
  ignore?: string;
  match?: string;
  hosts: boolean;
}

function printCheck(reply: Api<'Check'>): void {
  const { findings, totals, switches, flows, sampled } = reply;
  for (const { severity, kind, message, pairs } of findings) {
    const others = pairs && pairs.count > 1 ? ` The same goes for ${plural(pairs.count - 1, 'more pair')}.` : '';
    printLine(`${severity} ${kind}: ${message}${others}`, STYLES[severity]);
  }
  const unlisted = totals.error + totals.warning + totals.note - findings.length;
  if (unlisted > 0) printLine(`and ${unlisted} more`, 'dim');
  if (findings.length > 0) printLine();
  printLine(`Read ${plural(flows, 'flow')} on ${plural(switches, 'switch', 'switches')}. ${sampled}`, 'dim');
  printAssumptions(reply);
  const found = SEVERITIES.filter((severity) => totals[severity] > 0).map((severity) =>
    plural(totals[severity], severity),
  );
  printLine(found.length > 0 ? `Found ${found.join(', ')}.` : 'Found nothing wrong.', 'bold');
}

export async function check(ids: string[], options: CheckOptions): Promise<void> {
  const { ignore, match, assume, arp, hosts, failOn, json } = options;
  const client = new Client(options);
  const query = { node: ids.join() || undefined, ignore, match, assume, arp: String(arp), hosts: String(hosts) };
  const reply = await withJobProgress(
    client,
    () => 'Checking',
    (job) => client.get<Api<'Check'>>('check', { ...query, job }),
  );
  // A check of nothing must not pass in CI.
  if (reply.switches === 0) throw new Failure(EXIT.unavailable, 'no switch is connected, so there is nothing to check');
  if (json) printJson(reply);
  else printCheck(reply);
  const failing = SEVERITIES.slice(0, SEVERITIES.indexOf(failOn) + 1);
  if (failing.some((severity) => reply.totals[severity] > 0)) process.exitCode = EXIT.differs;
}
