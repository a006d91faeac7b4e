import type { Api } from '@weir/http/api';
import { Client, type ClientOptions } from '../client.ts';
import { EXIT } from '../failure.ts';
import { plural, printJson, printLine, type Style } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { printAssumptions } from './job.ts';

export interface TraceOptions extends ClientOptions {
  arp: boolean;
  assume?: string;
}

type Leg = Api<'Trace'>['legs'][number];

/** No address or port looks like this. */
const PACKET = /[=,\s]|^(ip|ipv6|icmp6?|tcp6?|udp6?|sctp6?|r?arp|mplsm?)$/;
const STYLES: Record<Leg['verdict'], Style> = {
  delivered: 'green',
  partly: 'yellow',
  unknown: 'yellow',
  dropped: 'red',
  loop: 'red',
};
const ALARMING = ['refused', 'discard', 'unsent'];

function printHop({ name, inPortName, packet, steps }: Leg['hops'][number], previous: string | undefined): void {
  printLine(`  ${name}, from ${inPortName}${packet === previous ? '' : `: ${packet}`}`);
  for (const { type, text, flow } of steps) {
    const style = ALARMING.includes(type) ? 'yellow' : undefined;
    if (type === 'lookup' && flow)
      printLine(`    flow ${flow.id} (${flow.owner}): ${flow.text.replace(/^cookie=\w+, /, '')}`);
    else printLine(`    ${text}`, style);
  }
}

function printLeg({ title, verdict, hops, omittedHops }: Leg): void {
  printLine(`${title}: ${verdict}`, 'bold');
  for (const [index, hop] of hops.entries()) printHop(hop, hops[index - 1]?.packet);
  if (omittedHops > 0) printLine(`  (${plural(omittedHops, 'other hop')} not shown)`, 'dim');
  printLine();
}

export async function trace(from: string, to: string, rest: string[], options: TraceOptions): Promise<void> {
  const { arp, assume, json } = options;
  const query = PACKET.test(to.trim())
    ? { device: from, packet: [to, ...rest].join(' ') }
    : { from, to, match: rest.join(' ') || undefined, arp: arp ? undefined : 'false' };
  const reply = await withProgress(
    () => 'Reading the switches',
    () => new Client(options).get<Api<'Trace'>>('trace', { ...query, assume }),
  );
  if (reply.verdict !== 'delivered') process.exitCode = EXIT.differs;
  if (json) return printJson(reply);
  reply.legs.forEach(printLeg);
  printAssumptions(reply);
  printLine(reply.summary, STYLES[reply.verdict]);
}
