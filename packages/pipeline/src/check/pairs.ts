import { FIELDS } from '@weir/openflow';
import { type ConversationOptions, converse, type Judgement, judge } from '../network/conversation.ts';
import { isReadable, type Network } from '../network/network.ts';
import { type Family, factsOf, familyOf, type Station, stationOf } from '../network/station.ts';
import type { Attachment, Topology } from '../network/topology.ts';
import { type Walk, walk } from '../network/walk.ts';
import { isArp } from '../packet/fields.ts';
import { spanOf } from '../packet/layout.ts';
import type { PacketState } from '../packet/state.ts';
import { actionsIn, withNested } from '../switch/rule.ts';
import type { SwitchTables } from '../switch/switch.ts';
import type { Work } from './findings.ts';
import { ForwardingCache } from './forwarding-cache.ts';

/** With more known hosts than this, an even sample of them is tried. */
const MAX_SAMPLED_HOSTS = 256;

export interface HostSample {
  /** Hosts that could talk without a router: those of one VLAN and one version of IP. */
  segments: Station[][];
  hosts: number;
  /** Ordered pairs. */
  pairs: number;
}

/** The known hosts that have an IP address. One that has both kinds is tried with IPv4. */
export function sampleHosts(topology: Topology, only?: Family): HostSample {
  const stations = topology.hosts.flatMap((host) => {
    const family = only ?? (host.addresses.some((address) => familyOf(address) === 'ipv4') ? 'ipv4' : 'ipv6');
    const facts = factsOf(host, family);
    return facts.address ? [{ facts, family }] : [];
  });
  const stride = Math.max(1, stations.length / MAX_SAMPLED_HOSTS);
  const hosts = Math.min(stations.length, MAX_SAMPLED_HOSTS);
  const sample = Array.from({ length: hosts }, (_, index) => stations[Math.floor(index * stride)]);
  const segments = [...Map.groupBy(sample, ({ facts, family }) => `${family} ${facts.vlan ?? 0}`).values()].map(
    (segment) => segment.map(({ facts, family }) => stationOf(topology, facts, family)),
  );
  return { segments, hosts, pairs: segments.reduce((sum, { length }) => sum + length * (length - 1), 0) };
}

export function* orderedPairs({ segments }: HostSample): Iterable<[Station, Station]> {
  for (const segment of segments)
    for (const from of segment) for (const to of segment) if (from !== to) yield [from, to];
}

const TARGET_WORD = spanOf('arpTpa').start >> 5;

/** Adds the ARP target addresses that a switch tells apart, by mask. An action that reads the field tells all apart. */
function noteArpTargets(device: SwitchTables, targets: Map<number, Set<number>>): boolean {
  let isRead = false;
  const inspect = (actions: Parameters<typeof withNested>[0]): void => {
    isRead ||= withNested(actions).some(
      (action) => 'source' in action && (FIELDS[action.source.field].same ?? action.source.field) === 'arpTpa',
    );
  };
  for (const { pattern, flow } of device.rules) {
    const at = pattern.words.indexOf(TARGET_WORD);
    if (at >= 0) targets.getOrInsert(pattern.masks[at], new Set()).add(pattern.values[at]);
    inspect(actionsIn(flow.instructions));
  }
  for (const { buckets } of device.groups.values()) for (const { actions } of buckets) inspect(actions);
  return isRead;
}

/** Unless `inFull` is set, the walks of a pair that is `delivered` may be abridged. */
export type PairTrial = (from: Station, to: Station, options?: ConversationOptions, inFull?: boolean) => Judgement;

/**
 * Prepares to try many pairs. A host's ARP requests flood the whole network, so one walk stands for all those whose
 * target addresses no flow tells apart. That pays when the pairs come sender by sender.
 */
export function* preparePairs(network: Network): Work<PairTrial> {
  const targets = new Map<number, Set<number>>();
  const cache = new ForwardingCache(network);
  let isRead = false;
  for (const device of network.switches.values()) {
    if (!isReadable(device)) continue;
    if (noteArpTargets(device, targets)) isRead = true;
    cache.add(device);
    yield 0;
  }

  let sender: Station | undefined;
  const walks = new Map<string, Walk>();
  function walkRequest({ node }: Attachment, request: PacketState): Walk {
    if (isRead || !isArp(request)) return walk(network, node, request);
    const target = request.words[TARGET_WORD];
    const key = Array.from(targets, ([mask, values]) => (values.has(target & mask) ? target & mask : '')).join();
    return walks.getOrInsertComputed(key, () => walk(network, node, request));
  }
  let isAbridged = false;
  function abridgedWalk(node: string, packet: PacketState): Walk | undefined {
    const walked = cache.abridgedWalk(node, packet);
    isAbridged ||= walked !== undefined;
    return walked;
  }
  return (from, to, { match, resolve } = {}, inFull = false) => {
    if (from !== sender) walks.clear();
    sender = from;
    if (!inFull) {
      isAbridged = false;
      const judgement = judge(network, converse(network, from, to, { match, resolve, walkRequest, abridgedWalk }));
      if (judgement.verdict === 'delivered' || !isAbridged) return judgement;
    }
    return judge(network, converse(network, from, to, { match, resolve, walkRequest }));
  };
}
