import { formatMatch, type Group, parseFlow, parseGroup, TRAITS } from '@weir/openflow';
import {
  type Effect,
  effectOf,
  isReadable,
  listPhrase,
  type Network,
  type Rule,
  ruleOf,
  SwitchTables,
  sampleHosts,
  type Work,
} from '@weir/pipeline';
import { identityOf } from '../entries/flow-ids.ts';
import { keyOf } from '../entries/stored.ts';
import type { Api } from '../types.ts';
import type { Job } from './jobs.ts';
import { describeRule } from './owners.ts';
import type { NetworkReader } from './reader.ts';
import { AssumptionList, samplePhrase } from './sample.ts';

const MAX_LISTED_PAIRS = 100;
const MAX_LISTED_CHANGES = 100;

/** The tables once the switch has carried the plan out. Entries that the plan leaves alone stay the same objects. */
function* afterPlan(before: SwitchTables, { stages, problems }: Api<'DevicePlan'>): Work<SwitchTables> {
  const { version, isOpenVswitch } = before;
  const refused = new Set(problems.map(keyOf));
  const written = new Map<string | undefined, Rule | undefined>();
  const groups = new Map<number, Group>(before.groups);
  for (const { action, kind, table = 0, id = '', text } of stages.flat()) {
    if (action !== 'remove' && refused.has(keyOf({ kind, table, id }))) continue;
    if (kind === 'flow') {
      // An OpenFlow 1.0 switch says which table it has put a flow in, but the notation for 1.0 has no tables.
      const flow = parseFlow(TRAITS[version].pipeline ? text : text.replace(/table=\d+,/, ''), { version });
      written.set(identityOf(flow, version), action === 'remove' ? undefined : ruleOf(id, flow, version));
    } else if (kind === 'group') {
      const groupId = Number(/group_id=(\d+)/.exec(text)?.[1]);
      if (action === 'remove') groups.delete(groupId);
      else groups.set(groupId, parseGroup(text));
    }
    yield 0;
  }

  const after = new SwitchTables({ version, isOpenVswitch, ports: [...before.ports()], groups: [...groups.values()] });
  for (const rule of before.rules) {
    if (!written.has(identityOf(rule.flow, version))) after.add(rule);
    yield 0;
  }
  for (const rule of written.values()) {
    if (rule) after.add(rule);
    yield 0;
  }
  return after;
}

function describeChange({
  type,
  service,
  cause,
  pairs,
  message,
}: Effect['changes'][number]): Api<'Effect'>['changes'][number] {
  const entry = cause?.entry;
  return {
    type,
    traffic: formatMatch(service) || 'ping',
    node: cause?.node,
    ...(entry && ('flow' in entry ? { flow: describeRule(entry) } : { group: entry.groupId })),
    message,
    total: pairs.length,
    pairs: pairs.slice(0, MAX_LISTED_PAIRS).map(([from, to]) => ({ from: from.label, to: to.label })),
  };
}

/** Which pairs of known hosts would gain or lose each other if the switches carried out these plans. */
export async function effectOfPlans(
  network: NetworkReader,
  job: Job,
  plans: Api<'DevicePlan'>[],
): Promise<Api<'Effect'>> {
  const sample = sampleHosts(network.topology);
  const changing = plans.filter(({ stages }) => stages.length > 0);
  if (sample.pairs > 0 && changing.length > 0) await network.readAll();

  const switches = new Map(network.switches);
  for (const plan of changing) {
    const before = switches.get(plan.node);
    if (isReadable(before)) switches.set(plan.node, await job.inSlices(afterPlan(before, plan)));
  }
  const after: Network = { topology: network.topology, assumptions: network.assumptions, switches };
  const assumptions = new AssumptionList(after);
  const trying = effectOf(network, after, sample, assumptions.note);
  const { services, changes } = await job.inSlices(trying, `Trying ${sample.pairs} pairs of hosts`);

  const pairsOf = (type: 'gained' | 'lost'): number =>
    new Set(
      changes.flatMap((change) =>
        change.type === type ? change.pairs.map(([from, to]) => `${from.mac} ${to.mac}`) : [],
      ),
    ).size;
  const absent = changing
    .filter(({ connected }) => !connected)
    .map(({ node }) => `${node} stays away, so its part of the change has no effect.`);
  const unreadable = [...network.switches].flatMap(([node, device]) =>
    isReadable(device)
      ? []
      : `No pair depends on ${network.topology.labels.deviceLabel(node)}, which cannot be read: ${device.reason}.`,
  );
  return {
    hosts: sample.hosts,
    pairs: sample.pairs,
    sampled: samplePhrase(
      network,
      sample,
      listPhrase(['ARP', 'ping', ...services.map((service) => formatMatch(service))]),
    ),
    assumptions: [...absent, ...unreadable, ...assumptions.sentences],
    gained: pairsOf('gained'),
    lost: pairsOf('lost'),
    changes: changes.slice(0, MAX_LISTED_CHANGES).map(describeChange),
  };
}
