import { type Action, type Instruction, PORT } from '@weir/openflow';
import { isReadable, type Network } from '../network/network.ts';
import type { Attachment } from '../network/topology.ts';
import { type Hop, ingressFault, type Walk } from '../network/walk.ts';
import { HEADER_WORDS } from '../packet/layout.ts';
import { NO_OUTPUT, type PacketState } from '../packet/state.ts';
import { alternatives, MAX_STEPS } from '../switch/alternatives.ts';
import { ConnectionTracker } from '../switch/conntrack.ts';
import type { PipelineEvent } from '../switch/events.ts';
import type { SwitchTables } from '../switch/switch.ts';
import { IN_PORT_WORD, PacketClasses } from './packet-classes.ts';

/** Beyond this many decisions, all are forgotten. */
const MAX_DECISIONS = 200_000;
/** Both are far below the limits of a walk, so a walk would have followed the packet to its end too. */
const MAX_HOPS = 64;
const STEP_BUDGET = MAX_STEPS / 10;

/** The ports by which a switch sends a packet on, one on each branch. There are none if it does anything else. */
interface Decision {
  ports: Attachment[];
  steps: number;
}

const NOT_PLAIN: Decision = { ports: [], steps: 0 };

/** For one class of packets. The key is the ingress port on a switch whose flows match on that. */
type Decisions = Map<SwitchTables | Attachment, Decision>;

/** Whether it neither reads nor writes a header, nor depends on the ingress port. */
function isPlain(step: Action | Instruction): boolean {
  switch (step.type) {
    case 'applyActions':
    case 'writeActions':
      return step.actions.every(isPlain);
    case 'output':
    case 'enqueue':
      return step.port <= PORT.MAX || step.port === PORT.LOCAL;
    case 'resubmit':
      return step.port === PORT.IN_PORT && !step.conntrack;
    default:
      return ['group', 'gotoTable', 'clearActions', 'writeMetadata', 'setQueue', 'note'].includes(step.type);
  }
}

function isPlainEvent(event: PipelineEvent): boolean {
  if (event.type === 'lookup') return event.rule?.flow.instructions.every(isPlain) ?? false;
  if (event.type === 'bucket') return event.group.buckets[event.index].actions.every(isPlain);
  return event.type === 'output' || event.type === 'group' || event.type === 'choice';
}

/**
 * Remembers where each switch sends each class of packets, as a switch's own flow cache does. It answers only for a
 * packet that is passed on unchanged, without copies or assumptions, and leaves by the same port on every branch.
 */
export class ForwardingCache {
  readonly #network: Network;
  readonly #classes = new PacketClasses();
  readonly #matchOnInPort = new Set<SwitchTables>();
  /** The switch of each port, or null if a packet gets no further than the port. */
  readonly #receivers = new Map<Attachment, SwitchTables | null>();
  readonly #byClass = new Map<string, Decisions>();
  #size = 0;
  #stepsLeft = 0;

  constructor(network: Network) {
    this.#network = network;
  }

  /** Every readable switch must be added before the first packet is followed. */
  add(device: SwitchTables): void {
    for (const { pattern } of device.rules) {
      this.#classes.add(pattern);
      if (pattern.words.includes(IN_PORT_WORD)) this.#matchOnInPort.add(device);
    }
  }

  /** A walk that has the packet's exit, but not the way there. */
  abridgedWalk(node: string, packet: PacketState): Walk | undefined {
    const hasMetadata = packet.words.length > HEADER_WORDS || packet.number('actsetOutput') !== NO_OUTPUT;
    if (hasMetadata) return undefined;
    if (this.#size > MAX_DECISIONS) {
      this.#byClass.clear();
      this.#size = 0;
    }
    const at = this.#network.topology.at(node, packet.inPort);
    const decisions = this.#byClass.getOrInsertComputed(this.#classes.classOf(packet), () => new Map());
    this.#stepsLeft = STEP_BUDGET;
    const from = this.#exitFrom(at, packet, decisions, 0);
    if (!from) return undefined;
    const hop: Hop = { at, packet, cameBy: undefined, stop: undefined, branches: [], repeats: false };
    const output = { type: 'output', rule: undefined, port: from.port, packet, flooded: false } as const;
    return {
      hops: [hop],
      exits: [{ hop, from, output, next: [] }],
      loop: undefined,
      hasBranches: false,
      isCutShort: false,
    };
  }

  #exitFrom(at: Attachment, packet: PacketState, decisions: Decisions, depth: number): Attachment | undefined {
    const device = this.#receivers.get(at) ?? this.#receiverAt(at);
    if (!device || depth > MAX_HOPS) return undefined;
    const key = this.#matchOnInPort.has(device) ? at : device;
    const { ports, steps } =
      decisions.get(key) ??
      decisions.getOrInsert(key, this.#decide(at.node, device, packet.enter(key === at ? at.port : PORT.ANY)));
    this.#stepsLeft -= steps + depth;
    if (this.#stepsLeft < 0) return undefined;

    let common: Attachment | undefined;
    for (const port of ports) {
      if (port === at || port.peers.length > 1 || port.patch) return undefined;
      const exit = port.peers.length === 0 ? port : this.#exitFrom(port.peers[0], packet, decisions, depth + 1);
      if (!exit || (common && exit !== common)) return undefined;
      common = exit;
    }
    return common;
  }

  #receiverAt(at: Attachment): SwitchTables | null {
    const device = this.#network.switches.get(at.node);
    return this.#receivers.getOrInsert(at, isReadable(device) && !ingressFault(device, at.port) ? device : null);
  }

  #decide(node: string, device: SwitchTables, packet: PacketState): Decision {
    this.#size++;
    const { runs, steps, isComplete } = alternatives(device, packet, () => new ConnectionTracker());
    if (!isComplete) return NOT_PLAIN;
    const outputs = runs.map((run) => (run.every(isPlainEvent) ? run.filter((event) => event.type === 'output') : []));
    if (outputs.some(({ length }) => length !== 1)) return NOT_PLAIN;
    return { ports: outputs.map(([{ port }]) => this.#network.topology.at(node, port)), steps };
  }
}
