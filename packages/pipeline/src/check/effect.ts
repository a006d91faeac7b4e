import { ETH_TYPE, type Group, IP_PROTO, type Match, match, matchValue } from '@weir/openflow';
import type { Judgement, Leg } from '../network/conversation.ts';
import { isReadable, type Network } from '../network/network.ts';
import type { Station } from '../network/station.ts';
import { isIpv6 } from '../packet/fields.ts';
import type { Rule } from '../switch/rule.ts';
import type { SwitchTables } from '../switch/switch.ts';
import { ruleOfEnding } from '../words/endings.ts';
import { flowPhrase } from '../words/phrases.ts';
import { failureOf } from './check.ts';
import type { Work } from './findings.ts';
import { type HostSample, orderedPairs, type PairTrial, preparePairs } from './pairs.ts';

/** How many of the transport ports that changed flows name are tried besides ping. */
const MAX_SERVICES = 4;

/** The first entry on a pair's path that the change writes or removes. */
export interface ChangedEntry {
  node: string;
  entry: Rule | Group;
  action: 'written' | 'removed';
}

/** Pairs of hosts that gain or lose each other for the same reason. */
export interface PairsChange {
  type: 'gained' | 'lost';
  /** Empty for ping. */
  service: Match;
  cause: ChangedEntry | undefined;
  pairs: [from: Station, to: Station][];
  /** A sentence on the first pair. */
  message: string;
}

export interface Effect {
  /** What was tried between each pair besides ping. */
  services: Match[];
  changes: PairsChange[];
}

type Entries = Set<Rule | Group>;

/** The entries of `network` that `other` lacks. Entries that the change leaves alone are the same objects in both. */
function entriesOnlyIn(network: Network, other: Network): Entries {
  const entriesOf = (device?: SwitchTables): Entries =>
    new Set(device ? [...device.rules, ...device.groups.values()] : []);
  const only: Entries = new Set();
  for (const [node, device] of network.switches) {
    const theirs = other.switches.get(node);
    if (device === theirs || !isReadable(device)) continue;
    for (const entry of entriesOf(device).difference(entriesOf(isReadable(theirs) ? theirs : undefined)))
      only.add(entry);
  }
  return only;
}

/** Ping would not notice a flow for one TCP or UDP port, so those ports are tried too. */
function servicesOf(entries: Entries): Match[] {
  const services = new Map<string, Match>();
  for (const entry of entries) {
    if (!('flow' in entry)) continue;
    const [tcpDst, udpDst] = [matchValue(entry.flow.match, 'tcpDst'), matchValue(entry.flow.match, 'udpDst')];
    const ethType = matchValue(entry.flow.match, 'ethType') ?? ETH_TYPE.IPV4;
    if ((tcpDst ?? udpDst) === undefined) continue;
    const ipProto = tcpDst === undefined ? IP_PROTO.UDP : IP_PROTO.TCP;
    services.set([ethType, tcpDst, udpDst].join(), match({ ethType, ipProto, tcpDst, udpDst }));
    if (services.size === MAX_SERVICES) break;
  }
  return [...services.values()];
}

/** 0 for a pair that is not known to communicate, 1 for one that does unreliably, and 2 otherwise. */
function grade({ verdict, arrives }: Judgement): number {
  return verdict === 'delivered' ? 2 : Number(arrives);
}

function firstAmong(legs: Leg[], entries: Entries, action: ChangedEntry['action']): ChangedEntry | undefined {
  for (const { at, branches } of legs.flatMap(({ walk }) => walk.hops)) {
    for (const event of branches.flatMap(({ events }) => events)) {
      const entry = event.type === 'group' ? event.group : event.rule;
      if (entry && entries.has(entry)) return { node: at.node, entry, action };
    }
  }
  return undefined;
}

/** Looks first at the flow where the worse of the two ends, then along the leg that fails there. */
function causeOf(before: Judgement, after: Judgement, written: Entries, removed: Entries): ChangedEntry | undefined {
  const isLoss = grade(after) < grade(before);
  const { ending, leg } = isLoss ? after : before;
  const rule = ending && ruleOfEnding(ending);
  if (ending && rule && (isLoss ? written : removed).has(rule)) {
    return { node: ending.hop.at.node, entry: rule, action: isLoss ? 'written' : 'removed' };
  }
  const sameLeg = ({ legs }: Judgement): Leg[] => legs.filter(({ kind }) => kind === leg.kind);
  return (
    firstAmong(sameLeg(after), written, 'written') ??
    firstAmong(sameLeg(before), removed, 'removed') ??
    firstAmong(after.legs, written, 'written') ??
    firstAmong(before.legs, removed, 'removed')
  );
}

function causePhrase({ topology }: Network, cause: ChangedEntry | undefined): string {
  if (!cause) return 'With the change';
  const { node, entry, action } = cause;
  const name = 'flow' in entry ? flowPhrase(entry) : `group ${entry.groupId}`;
  return `${action === 'written' ? 'With' : 'Without'} ${name} on ${topology.labels.deviceLabel(node)}`;
}

/** Which pairs of the sample gain or lose each other between two states. `observe` sees each result in the second. */
export function* effectOf(
  before: Network,
  after: Network,
  sample: HostSample,
  observe: (judgement: Judgement) => void = () => {},
): Work<Effect> {
  const [written, removed] = [entriesOnlyIn(after, before), entriesOnlyIn(before, after)];
  const services = servicesOf(written.union(removed));
  const [tryBefore, tryAfter] = [yield* preparePairs(before), yield* preparePairs(after)];
  const changes = new Map<Rule | Group | undefined, PairsChange[]>();

  function compare(
    from: Station,
    to: Station,
    service: Match,
    unless?: PairsChange['type'],
  ): PairsChange['type'] | undefined {
    const [was, is] = [tryBefore(from, to, { match: service }), tryAfter(from, to, { match: service })];
    observe(is);
    if (grade(was) === grade(is)) return undefined;
    const type = grade(is) < grade(was) ? 'lost' : 'gained';
    if (type === unless) return type;
    const inFull = (judgement: Judgement, trial: PairTrial): Judgement =>
      judgement.verdict === 'delivered' ? trial(from, to, { match: service }, true) : judgement;
    const cause = causeOf(inFull(was, tryBefore), inFull(is, tryAfter), written, removed);
    const ofCause = changes.getOrInsert(cause?.entry, []);
    const known = ofCause.find((change) => change.type === type && change.service === service);
    if (known) known.pairs.push([from, to]);
    else {
      const result =
        type === 'lost' ? failureOf(after, is).replace(/^The/, 'the') : `${from.label} reaches ${to.label}.`;
      ofCause.push({ type, service, cause, pairs: [[from, to]], message: `${causePhrase(after, cause)}, ${result}` });
    }
    return type;
  }

  const ping: Match = [];
  let done = 0;
  for (const [from, to] of written.size + removed.size > 0 ? orderedPairs(sample) : []) {
    const ofFamily = (service: Match): boolean =>
      (matchValue(service, 'ethType') === ETH_TYPE.IPV6) === isIpv6(from.source);
    // A service that only shares the fate of ping is not worth a line of its own.
    const byPing = compare(from, to, ping);
    for (const service of services.filter(ofFamily)) compare(from, to, service, byPing);
    yield ++done / sample.pairs;
  }
  return { services, changes: [...changes.values()].flat().sort((a, b) => b.type.localeCompare(a.type)) };
}
