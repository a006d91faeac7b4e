import type { ConversationOptions, Judgement, Outcome } from '../network/conversation.ts';
import type { Ending } from '../network/endings.ts';
import { isReadable, type Network } from '../network/network.ts';
import { failurePhrase, ruleOfEnding } from '../words/endings.ts';
import type { Finding, FindingKind, Work } from './findings.ts';
import { type HostSample, orderedPairs, preparePairs } from './pairs.ts';
import { TableCheck } from './tables.ts';

/** Checks each switch's tables by themselves. */
export function* checkTables(network: Network, nodes: string[], report: (finding: Finding) => void): Work<void> {
  const { switches, topology } = network;
  for (const [index, node] of nodes.entries()) {
    const device = switches.get(node) ?? { reason: 'it has not been read' };
    if (!isReadable(device)) {
      const message = `The tables of ${topology.labels.deviceLabel(node)} cannot be read: ${device.reason}.`;
      report({ kind: 'unreadable', node, message });
      continue;
    }
    for (const finding of new TableCheck(node, device, topology.labels).findings()) {
      if (finding) report(finding);
      yield index / nodes.length;
    }
  }
}

/** A flow that picks packets out and has no instructions at all is somebody's intent. */
function kindOf({ verdict, ending }: Required<Outcome>): FindingKind {
  if (verdict === 'loop' || verdict === 'unknown') return verdict;
  const flow = ending.type === 'lookup' ? ending.rule?.flow : undefined;
  const onlyDrops = flow?.instructions.every(
    (step) => step.type === 'clearActions' || ('actions' in step && step.actions.length === 0),
  );
  return flow && flow.match.length > 0 && onlyDrops ? 'blocked' : 'black-hole';
}

/** Equal for the endings of different packets that have one cause. */
export function causeOf(ending: Ending): string {
  if (ending.type === 'loop')
    return `loop ${ending.loop
      .map(({ from }) => [from.node, from.port].sort())
      .map(String)
      .sort()}`;
  const rule = ruleOfEnding(ending);
  const detail = ending.type === 'refused' ? ending.port : ending.type === 'lookup' ? ending.table : '';
  return [ending.hop.at.node, ending.type, rule?.flow.tableId, rule?.id, detail].join(' ');
}

export function failureOf(network: Network, judgement: Judgement): string {
  return `${failurePhrase(network, judgement.leg, judgement as Required<Judgement>)}.`;
}

/** Tries every pair of the sample, and reports each cause of failure once. `observe` sees every pair's result. */
export function* checkPairs(
  network: Network,
  sample: HostSample,
  options: ConversationOptions,
  observe: (judgement: Judgement) => void = () => {},
): Work<Finding[]> {
  const tryPair = yield* preparePairs(network);
  const byCause = new Map<string, Finding & Required<Pick<Finding, 'pairs'>>>();
  let done = 0;
  for (const [from, to] of orderedPairs(sample)) {
    const judgement = tryPair(from, to, options);
    const { verdict, ending } = judgement;
    observe(judgement);
    if (ending) {
      byCause.getOrInsertComputed(causeOf(ending), () => ({
        kind: kindOf({ verdict, ending }),
        node: ending.hop.at.node,
        rule: ruleOfEnding(ending),
        message: failureOf(network, judgement),
        pairs: { count: 0, from: from.label, to: to.label },
      })).pairs.count++;
    }
    yield ++done / sample.pairs;
  }
  return [...byCause.values()];
}
