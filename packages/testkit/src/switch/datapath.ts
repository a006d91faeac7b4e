import { type Action, ALL_ONES_64, NO_BUFFER, type PacketInReason, PORT_CONFIG, WHOLE_PACKET } from '@weir/openflow';
import {
  ConnectionTracker,
  type Environment,
  fits,
  flood,
  type PacketState,
  type PipelineEvent,
  type Rule,
  readFrame,
  rewriteFrame,
  ruleOf,
  runActions,
  runTables,
  type Switch,
} from '@weir/pipeline';
import type { FlowEntry } from './flow-entry.ts';
import { Refusal } from './refusal.ts';
import type { SwitchState } from './served.ts';

interface Arrival {
  frame: Uint8Array;
  inPort: number;
}

interface EntryRule extends Rule {
  entry: FlowEntry;
}

const rules = new WeakMap<FlowEntry, EntryRule>();

/** A switch's live tables and ports, as the pipeline asks for them. */
function viewOf(device: SwitchState): Switch {
  const ruleFor = (entry: FlowEntry): EntryRule => ({ ...ruleOf('', entry.flow, device.version), entry });
  return {
    version: device.version,
    isOpenVswitch: false,
    matching(table, packet) {
      const found: Rule[] = [];
      for (const entry of device.tables.flows.values()) {
        const rule = entry.tableId === table && rules.getOrInsertComputed(entry, ruleFor);
        if (rule && fits(rule.pattern, packet)) found.push(rule);
      }
      return found;
    },
    group: (id) => device.tables.groups.get(id)?.group,
    port: (number) => device.ports.get(number)?.description,
    ports: () => device.ports.values().map((port) => port.description),
  };
}

/** Carries out what the pipeline makes of each frame. Meters count but limit nothing, and NORMAL floods. */
export class Datapath {
  /** Lookups and hits by table. */
  readonly lookups: number[] = [];
  readonly hits: number[] = [];
  readonly #device: SwitchState;
  readonly #buffers = new Map<number, Arrival>();
  readonly #tracker = new ConnectionTracker();
  readonly #environment: Environment = {
    choose: (count, packet) => Number((packet.integer('ethDst') ^ packet.integer('ethSrc')) & 0xffn) % count,
    tracker: () => this.#tracker,
  };
  #nextBufferId = 0;

  constructor(device: SwitchState) {
    this.#device = device;
  }

  /** Sends a frame through the tables. */
  process(inPort: number, frame: Uint8Array): void {
    const packet = readFrame(frame, inPort);
    this.#carryOut(runTables(viewOf(this.#device), packet, this.#environment), frame, packet);
  }

  /** Runs actions on a frame that the controller sent, or on one that waits in a buffer. */
  send(actions: Action[], inPort: number, data: Uint8Array, bufferId: number): void {
    const frame = bufferId === NO_BUFFER ? data : this.#take(bufferId).frame;
    const packet = readFrame(frame, inPort);
    this.#carryOut(runActions(viewOf(this.#device), packet, actions, this.#environment), frame, packet);
  }

  /** Sends a buffered frame through the tables again. */
  release(bufferId: number): void {
    const { inPort, frame } = this.#take(bufferId);
    this.process(inPort, frame);
  }

  /** Reports a frame as a table miss, whatever the tables hold. */
  miss(inPort: number, frame: Uint8Array): void {
    this.#toController({ frame, inPort }, 'noMatch');
  }

  #take(bufferId: number): Arrival {
    const arrival = this.#buffers.get(bufferId);
    if (!arrival) throw new Refusal('BAD_REQUEST', 'BUFFER_UNKNOWN');
    this.#buffers.delete(bufferId);
    return arrival;
  }

  #carryOut(events: PipelineEvent[], frame: Uint8Array, original: PacketState): void {
    const { tables, ports } = this.#device;
    const frameOf = (packet: PacketState): Uint8Array => (packet === original ? frame : rewriteFrame(frame, packet));
    for (const event of events) {
      const entry = (event.rule as EntryRule | undefined)?.entry;
      switch (event.type) {
        case 'lookup':
          this.lookups[event.table] = (this.lookups[event.table] ?? 0) + 1;
          if (entry) this.hits[event.table] = (this.hits[event.table] ?? 0) + 1;
          entry?.usage.count(frame.length);
          break;
        case 'group':
          tables.groups.get(event.group.groupId)?.usage.count(frame.length);
          break;
        case 'meter':
          tables.meters.get(event.meterId)?.usage.count(frame.length);
          break;
        case 'output':
          ports.get(event.port)?.transmit(frameOf(event.packet));
          break;
        case 'refused': {
          const port = ports.get(event.port);
          if (port && event.fault !== 'ingress' && event.fault !== 'noFlood') port.dropped++;
          break;
        }
        case 'normal':
          this.#carryOut(flood(viewOf(this.#device), event.packet, event.rule), frame, original);
          break;
        case 'controller': {
          const arrival = { frame: frameOf(event.packet), inPort: event.packet.inPort };
          this.#toController(arrival, event.reason, event.maxLength, entry);
        }
      }
    }
  }

  #toController(
    arrival: Arrival,
    reason: PacketInReason,
    maxLength = this.#device.config.missSendLength,
    entry?: FlowEntry,
  ): void {
    const { frame, inPort } = arrival;
    if (this.#device.ports.get(inPort)?.has(PORT_CONFIG.NO_PACKET_IN)) return;
    const bufferId = maxLength === WHOLE_PACKET ? NO_BUFFER : this.#buffer(arrival);
    this.#device.notify({
      type: 'packetIn',
      bufferId,
      totalLength: frame.length,
      reason,
      tableId: entry?.tableId ?? 0,
      cookie: entry?.flow.cookie ?? ALL_ONES_64,
      match: [{ field: 'inPort', value: inPort }],
      data: bufferId === NO_BUFFER ? frame : frame.subarray(0, maxLength),
    });
  }

  /** A new frame pushes out the one that is a full round of buffers older. */
  #buffer(arrival: Arrival): number {
    if (this.#device.bufferCount === 0) return NO_BUFFER;
    this.#buffers.delete(this.#nextBufferId - this.#device.bufferCount);
    this.#buffers.set(this.#nextBufferId, arrival);
    return this.#nextBufferId++;
  }
}
