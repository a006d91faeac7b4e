import { quote, RestconfError } from '@weir/model';
import { didYouMean } from '@weir/model/text';
import { formatMatch } from '@weir/openflow';
import { checkPairs, checkTables, type Finding, type HostSample, SEVERITIES, sampleHosts } from '@weir/pipeline';
import { refusingBadNames } from '../naming.ts';
import type { Api } from '../types.ts';
import { familyIn } from './ends.ts';
import type { Job } from './jobs.ts';
import { readPacket } from './packet-text.ts';
import type { NetworkReader } from './reader.ts';
import { AssumptionList, samplePhrase } from './sample.ts';

/** Of each severity. The rest are only counted. */
export const MAX_FINDINGS = 1000;

const NO_HOSTS: HostSample = { segments: [], hosts: 0, pairs: 0 };

export interface CheckQuery {
  node?: string[];
  ignore?: string[];
  hosts?: boolean;
  match?: string;
  arp?: boolean;
}

function chosenNodes(network: NetworkReader, texts: string[] | undefined): string[] {
  const nodes = texts?.map((text) => refusingBadNames(() => network.names.device(text))) ?? [...network.devices.keys()];
  const absent = nodes.find((node) => !network.devices.has(node));
  if (absent) throw new RestconfError('data-missing', `${absent} is not connected`);
  return nodes;
}

export async function checkNetwork(network: NetworkReader, job: Job, query: CheckQuery): Promise<Api<'Check'>> {
  const { ignore = [] } = query;
  const unknown = ignore.find((kind) => !Object.hasOwn(SEVERITIES, kind));
  if (unknown !== undefined) {
    const hint =
      didYouMean(unknown, Object.keys(SEVERITIES)) || `; the kinds are ${Object.keys(SEVERITIES).join(', ')}`;
    throw new RestconfError('invalid-value', `${quote(unknown)} is no kind of finding${hint}`);
  }
  const nodes = new Set(chosenNodes(network, query.node));
  const match = readPacket(query.match ?? '');
  const sample = query.hosts === false ? NO_HOSTS : sampleHosts(network.topology, familyIn(match));
  await (sample.pairs > 0 ? network.readAll() : network.read(nodes));

  const totals = { error: 0, warning: 0, note: 0 };
  const kept: Record<keyof typeof totals, Finding[]> = { error: [], warning: [], note: [] };
  function report(finding: Finding): void {
    if (ignore.includes(finding.kind) || (query.node && !nodes.has(finding.node))) return;
    const severity = SEVERITIES[finding.kind];
    if (++totals[severity] <= MAX_FINDINGS) kept[severity].push(finding);
  }

  const assumptions = new AssumptionList(network);
  const trying = checkPairs(network, sample, { match, resolve: query.arp }, assumptions.note);
  (await job.inSlices(trying, `Trying ${sample.pairs} pairs of hosts`)).forEach(report);
  await job.inSlices(checkTables(network, [...nodes], report), `Checking the tables of ${nodes.size} switches`);

  const findings = Object.values(kept)
    .flat()
    .map(async ({ kind, node, rule, groupId, message, pairs }) => {
      const flow = rule && (await network.owners.describe(node, rule));
      return { kind, severity: SEVERITIES[kind], node, flow, group: groupId, message, pairs };
    });
  const traffic = `${query.arp === false ? '' : 'ARP and '}${match.length > 0 ? formatMatch(match) : 'ping'}`;
  return {
    switches: nodes.size,
    flows: network.flowCount,
    hosts: sample.hosts,
    pairs: sample.pairs,
    sampled: query.hosts === false ? 'No pair of hosts was tried.' : samplePhrase(network, sample, traffic),
    assumptions: assumptions.sentences,
    totals,
    findings: await Promise.all(findings),
  };
}
