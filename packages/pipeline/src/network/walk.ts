import { FIELDS, type FieldName, PORT, PORT_CONFIG } from '@weir/openflow';
import { ACTION_SET_HAS_GROUP } from '../packet/layout.ts';
import type { PacketState } from '../packet/state.ts';
import { alternatives, MAX_STEPS } from '../switch/alternatives.ts';
import { ConnectionTracker } from '../switch/conntrack.ts';
import type { EventOf, PortFault } from '../switch/events.ts';
import { portFault } from '../switch/ports.ts';
import type { Switch } from '../switch/switch.ts';
import { bridge, type HopEvent } from './bridge.ts';
import { isReadable, type Network } from './network.ts';
import type { Attachment } from './topology.ts';

export const MAX_PATH_LENGTH = 512;

/** Comparing a packet with earlier ones counts towards the limit on steps too. */
const COMPARISONS_PER_STEP = 4;

const TUNNEL_FIELDS = (Object.keys(FIELDS) as FieldName[]).filter((field) => field.startsWith('tun'));

/** A packet that leaves a switch. It leaves the network if there is no next hop. */
export interface Departure {
  hop: Hop;
  from: Attachment;
  output: EventOf<'output'>;
  next: Hop[];
}

/** One of the things that a switch may do with a packet. There are several where a hash decides. */
export interface Branch {
  events: HopEvent[];
  departures: Departure[];
}

/** Why a packet gets no further than its arrival at a switch. */
export type Stop =
  | { type: 'unread' | 'limit' | 'deadEnd' }
  | { type: 'unreadable'; reason: string }
  | { type: 'ingress'; fault: PortFault | 'noReceive' };

/** A packet's arrival at a switch. Paths that bring the same packet to the same port share the hop. */
export interface Hop {
  at: Attachment;
  packet: PacketState;
  /** How it first got here. */
  cameBy: Departure | undefined;
  stop: Stop | undefined;
  branches: Branch[];
  /** Whether it is on a second or later round of a loop, which only its TTL tells from the first. */
  repeats: boolean;
}

export interface Walk {
  /** In the order of the first visit, from the first hop on. */
  hops: Hop[];
  exits: Departure[];
  /** The departures that make up the first loop that was found. */
  loop: Departure[] | undefined;
  hasBranches: boolean;
  /** Whether a switch had more branches than are followed. */
  isCutShort: boolean;
}

/** The connection table of each switch. Walks that share them are packets of one conversation. */
export type Trackers = Map<string, ConnectionTracker>;

/** The departures that first led to this hop, in order. */
export function pathTo(hop: Hop): Departure[] {
  const path: Departure[] = [];
  for (let step = hop.cameBy; step; step = step.hop.cameBy) path.push(step);
  return path.reverse();
}

function withoutTtl(packet: PacketState): PacketState {
  return packet.with({ ipTtl: 0, mplsTtl: 0 });
}

function arriving(packet: PacketState, to: Attachment): PacketState {
  const entered = packet.enter(to.port);
  // Open vSwitch follows a patch port within one translation, and does not reset this on the way.
  if (to.patch && packet.number(ACTION_SET_HAS_GROUP)) return entered.write(ACTION_SET_HAS_GROUP, 1);
  if (!to.tunnel) return entered;
  const carried = TUNNEL_FIELDS.filter((field) => packet.integer(field) !== 0n);
  return entered.copy(packet, Object.fromEntries(carried.map((field) => [field, field])));
}

export function ingressFault(device: Switch, inPort: number): Stop | undefined {
  if (inPort === PORT.ANY || inPort === PORT.CONTROLLER) return undefined;
  const port = device.port(inPort);
  const fault = portFault(port) ?? ((port?.config ?? 0) & PORT_CONFIG.NO_RECV ? 'noReceive' : undefined);
  return fault && { type: 'ingress', fault };
}

function isHandedOver(event: HopEvent): event is EventOf<'controller' | 'normal'> {
  return event.type === 'controller' || event.type === 'normal';
}

class Walker {
  readonly walk: Walk = { hops: [], exits: [], loop: undefined, hasBranches: false, isCutShort: false };
  readonly #network: Network;
  readonly #trackers: Trackers;
  readonly #visits = new Map<Attachment, Hop[]>();
  #steps = 0;

  constructor(network: Network, trackers: Trackers) {
    this.#network = network;
    this.#trackers = trackers;
  }

  visit(at: Attachment, packet: PacketState, cameBy: Departure | undefined, depth: number): Hop {
    const earlier = this.#visits.get(at);
    const isSpent = depth >= MAX_PATH_LENGTH || this.#steps > MAX_STEPS;
    let repeats = cameBy?.hop.repeats ?? false;
    if (cameBy && earlier && !isSpent) {
      this.#steps += (earlier.length + depth) / COMPARISONS_PER_STEP;
      repeats ||= this.#closesLoop(at, packet, cameBy);
      const known = earlier.find((hop) => hop.packet.equals(packet));
      if (known) return known;
    }

    const hop: Hop = { at, packet, cameBy, stop: undefined, branches: [], repeats };
    if (earlier) earlier.push(hop);
    else this.#visits.set(at, [hop]);
    this.walk.hops.push(hop);
    const device = this.#network.switches.get(at.node);
    if (isSpent) hop.stop = { type: 'limit' };
    else if (!isReadable(device)) hop.stop = device ? { type: 'unreadable', ...device } : { type: 'unread' };
    else hop.stop = ingressFault(device, at.port);
    if (!hop.stop) this.#process(hop, device as Switch, depth);
    return hop;
  }

  #closesLoop(at: Attachment, packet: PacketState, last: Departure): boolean {
    const path = [...pathTo(last.hop), last];
    const arrived = withoutTtl(packet);
    const start = path.findIndex(({ hop }) => hop.at === at && withoutTtl(hop.packet).equals(arrived));
    if (start >= 0) this.walk.loop ??= path.slice(start);
    return start >= 0;
  }

  #process(hop: Hop, device: Switch, depth: number): void {
    const { node } = hop.at;
    const tracker = (): ConnectionTracker =>
      this.#trackers.getOrInsertComputed(node, () => new ConnectionTracker(this.#network.assumptions.conntrack));
    const { runs, steps, isComplete } = alternatives(device, hop.packet, tracker);
    this.#steps += steps;
    this.walk.hasBranches ||= runs.length > 1;
    this.walk.isCutShort ||= !isComplete;
    for (const run of runs) {
      const events = run.some(isHandedOver)
        ? run.flatMap((event) => (isHandedOver(event) ? [event, ...bridge(this.#network, node, device, event)] : event))
        : run;
      const branch: Branch = { events, departures: [] };
      hop.branches.push(branch);
      for (const event of events) if (event.type === 'output') branch.departures.push(this.#depart(hop, event, depth));
    }
  }

  #depart(hop: Hop, output: EventOf<'output'>, depth: number): Departure {
    const from = this.#network.topology.at(hop.at.node, output.port);
    const departure: Departure = { hop, from, output, next: [] };
    if (from.peers.length === 0) this.walk.exits.push(departure);
    for (const peer of from.peers)
      departure.next.push(this.visit(peer, arriving(output.packet, peer), departure, depth + 1));
    return departure;
  }
}

/** Follows a packet from its ingress port on `node`, with all its copies and on every branch. */
export function walk(network: Network, node: string, packet: PacketState, trackers: Trackers = new Map()): Walk {
  const walker = new Walker(network, trackers);
  walker.visit(network.topology.at(node, packet.inPort), packet, undefined, 0);
  return walker.walk;
}

/** The hops from which, on every branch, some copy leaves by one of these exits. It stops once the first is one. */
export function hopsThatDeliver({ hops }: Walk, exits: Departure[]): Set<Hop> {
  const delivering = new Set<Hop>();
  const delivers = (departure: Departure): boolean =>
    departure.next.some((hop) => delivering.has(hop)) || exits.includes(departure);
  for (let known = -1; known < delivering.size && !delivering.has(hops[0]); ) {
    known = delivering.size;
    for (const hop of hops.toReversed()) {
      if (!hop.stop && hop.branches.every(({ departures }) => departures.some(delivers))) delivering.add(hop);
    }
  }
  return delivering;
}
