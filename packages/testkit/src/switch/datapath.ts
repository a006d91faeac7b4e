import {
  type Action,
  ALL_ONES_64,
  type Bucket,
  ETH_TYPE,
  type FieldName,
  type FieldValue,
  type Group,
  type Instruction,
  NO_BUFFER,
  Packet,
  PORT,
  PORT_CONFIG,
  TRAITS,
  VLAN,
  WHOLE_PACKET,
} from '@weir/openflow';
import type { FlowEntry } from './flow-entry.ts';
import { macBytes } from './frames.ts';
import { covers, toPattern } from './pattern.ts';
import { Refusal } from './refusal.ts';
import type { SwitchState } from './served.ts';

/** A frame on its way through the tables. */
interface Transit {
  frame: Uint8Array;
  inPort: number;
  metadata: bigint;
  /** The flow whose actions are running. */
  entry?: FlowEntry;
}

const PACKET_FIELDS = [
  ...(['ethDst', 'ethSrc', 'ethType', 'vlanPcp', 'ipDscp', 'ipEcn', 'ipProto', 'ipv4Src', 'ipv4Dst'] as const),
  ...(['ipv6Src', 'ipv6Dst', 'tcpSrc', 'tcpDst', 'udpSrc', 'udpDst'] as const),
  ...(['arpOp', 'arpSpa', 'arpTpa', 'arpSha', 'arpTha'] as const),
];
const TAG_OFFSET = 12;

function headersOf({ frame, inPort, metadata }: Transit): [FieldName, FieldValue | undefined][] {
  const packet = new Packet(frame);
  return [
    ['inPort', inPort],
    ['metadata', metadata],
    ['vlanVid', packet.vlanId === undefined ? VLAN.NONE : VLAN.PRESENT | packet.vlanId],
    ['icmpv4Type', packet.icmpType],
    ['icmpv4Code', packet.icmpCode],
    ...PACKET_FIELDS.map((field): [FieldName, FieldValue | undefined] => [field, packet[field]]),
  ];
}

function splice(frame: Uint8Array, offset: number, remove: number, insert: Iterable<number> = []): Uint8Array {
  return Buffer.concat([frame.subarray(0, offset), Uint8Array.from(insert), frame.subarray(offset + remove)]);
}

/** Carries out changes to Ethernet addresses and VLAN tags. Other rewrites leave the frame as it is. */
function rewrite(frame: Uint8Array, action: Action): Uint8Array {
  const tagLength = new Packet(frame).vlanId === undefined ? 0 : 4;
  const tag = (id: number): number[] => [ETH_TYPE.VLAN >> 8, 0, (id >> 8) & 0xf, id & 0xff];
  if (action.type === 'pushVlan') return splice(frame, TAG_OFFSET, 0, tag(0));
  if (action.type === 'popVlan') return splice(frame, TAG_OFFSET, tagLength);
  if (action.type === 'setVlanVid') return splice(frame, TAG_OFFSET, tagLength, tag(action.vlanId));
  if (action.type !== 'setField') return frame;
  if (action.field === 'vlanVid') return splice(frame, TAG_OFFSET, tagLength, tag(Number(action.value)));
  if (action.field === 'ethDst') return splice(frame, 0, 6, macBytes(String(action.value)));
  if (action.field === 'ethSrc') return splice(frame, 6, 6, macBytes(String(action.value)));
  return frame;
}

/** The order in which an action set runs: rewrites, then the group or else the output. */
function ordered(set: Map<string, Action>): Action[] {
  const last = set.get('group') ?? set.get('output');
  const rewrites = [...set.values()].filter(({ type }) => type !== 'group' && type !== 'output');
  return last ? [...rewrites, last] : rewrites;
}

/** Matches frames against the tables and forwards them. Meters count, but limit nothing. */
export class Datapath {
  /** Lookups and hits by table. */
  readonly lookups: number[] = [];
  readonly hits: number[] = [];
  readonly #device: SwitchState;
  readonly #buffers = new Map<number, Transit>();
  #nextBufferId = 0;

  constructor(device: SwitchState) {
    this.#device = device;
  }

  /** Sends a frame through the tables. */
  process(inPort: number, frame: Uint8Array): void {
    const transit: Transit = { frame, inPort, metadata: 0n };
    const actionSet = new Map<string, Action>();
    for (let tableId: number | undefined = 0; tableId !== undefined; ) {
      transit.entry = this.#lookUp(tableId, transit);
      if (!transit.entry) {
        if (!TRAITS[this.#device.version].tableMissFlow)
          this.#toController(transit, this.#device.config.missSendLength, 'noMatch');
        return;
      }
      transit.entry.usage.count(frame.length);
      tableId = this.#follow(transit.entry.flow.instructions, transit, actionSet);
    }
    this.#run(ordered(actionSet), transit);
  }

  /** Runs actions on a frame that the controller sent, or on one that waits in a buffer. */
  send(actions: Action[], inPort: number, frame: Uint8Array, bufferId: number): void {
    this.#run(actions, { frame: bufferId === NO_BUFFER ? frame : this.#take(bufferId).frame, inPort, metadata: 0n });
  }

  /** Sends a buffered frame through the tables again. */
  release(bufferId: number): void {
    const { inPort, frame } = this.#take(bufferId);
    this.process(inPort, frame);
  }

  /** Reports a frame as a table miss, whatever the tables hold. */
  miss(inPort: number, frame: Uint8Array): void {
    this.#toController({ frame, inPort, metadata: 0n }, this.#device.config.missSendLength, 'noMatch');
  }

  #take(bufferId: number): Transit {
    const transit = this.#buffers.get(bufferId);
    if (!transit) throw new Refusal('BAD_REQUEST', 'BUFFER_UNKNOWN');
    this.#buffers.delete(bufferId);
    return transit;
  }

  #lookUp(tableId: number, transit: Transit): FlowEntry | undefined {
    const headers = toPattern(
      headersOf(transit).flatMap(([field, value]) => (value === undefined ? [] : { field, value })),
    );
    let best: FlowEntry | undefined;
    for (const entry of this.#device.tables.flows.values()) {
      if (entry.tableId !== tableId || (best && best.flow.priority >= entry.flow.priority)) continue;
      if (covers(entry.pattern, headers)) best = entry;
    }
    this.lookups[tableId] = (this.lookups[tableId] ?? 0) + 1;
    if (best) this.hits[tableId] = (this.hits[tableId] ?? 0) + 1;
    return best;
  }

  /** Returns the next table, if any. */
  #follow(instructions: Instruction[], transit: Transit, actionSet: Map<string, Action>): number | undefined {
    let next: number | undefined;
    if (instructions.some((step) => step.type === 'clearActions')) actionSet.clear();
    for (const step of instructions) {
      if (step.type === 'gotoTable') next = step.tableId;
      if (step.type === 'meter') this.#device.tables.meters.get(step.meterId)?.usage.count(transit.frame.length);
      if (step.type === 'applyActions') this.#run(step.actions, transit);
      if (step.type === 'writeMetadata')
        transit.metadata = (transit.metadata & ~step.mask) | (step.metadata & step.mask);
      if (step.type !== 'writeActions') continue;
      for (const action of step.actions) actionSet.set(action.type === 'setField' ? action.field : action.type, action);
    }
    return next;
  }

  #run(actions: Action[], transit: Transit): void {
    for (const action of actions) {
      if (action.type === 'output') this.#output(transit, action.port, action.maxLength);
      else if (action.type === 'enqueue') this.#output(transit, action.port);
      else if (action.type === 'group') this.#toGroup(transit, action.groupId);
      else transit.frame = rewrite(transit.frame, action);
    }
  }

  #toGroup(transit: Transit, groupId: number): void {
    const entry = this.#device.tables.groups.get(groupId);
    if (!entry) return;
    entry.usage.count(transit.frame.length);
    for (const bucket of this.#choose(entry.group, transit.frame)) this.#run(bucket.actions, { ...transit });
  }

  #choose({ groupType, buckets }: Group, frame: Uint8Array): Bucket[] {
    if (groupType === 'all') return buckets;
    const live = buckets.filter(({ watchPort }) => watchPort === PORT.ANY || this.#device.ports.get(watchPort)?.up);
    const index = groupType === 'select' ? (frame[5] ^ frame[11]) % live.length : 0;
    return live.slice(index, index + 1);
  }

  #output(transit: Transit, portNo: number, maxLength = WHOLE_PACKET): void {
    const { frame, inPort, entry } = transit;
    const { ports, version } = this.#device;
    if (portNo === PORT.CONTROLLER) {
      const missed = TRAITS[version].tableMissFlow && entry?.flow.priority === 0 && entry.pattern.size === 0;
      this.#toController(transit, maxLength, missed ? 'noMatch' : 'action');
    } else if (portNo === PORT.FLOOD || portNo === PORT.ALL || portNo === PORT.NORMAL) {
      for (const [number, port] of ports) {
        if (number !== inPort && (portNo === PORT.ALL || !port.has(PORT_CONFIG.NO_FLOOD))) port.transmit(frame);
      }
    } else if (portNo === PORT.TABLE && !entry) this.process(inPort, frame);
    else if (portNo !== inPort) ports.get(portNo === PORT.IN_PORT ? inPort : portNo)?.transmit(frame);
  }

  #toController(transit: Transit, maxLength: number, reason: 'noMatch' | 'action'): void {
    const { frame, inPort, entry } = transit;
    if (this.#device.ports.get(inPort)?.has(PORT_CONFIG.NO_PACKET_IN)) return;
    const bufferId = maxLength === WHOLE_PACKET ? NO_BUFFER : this.#buffer(transit);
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
  #buffer(transit: Transit): number {
    if (this.#device.bufferCount === 0) return NO_BUFFER;
    this.#buffers.delete(this.#nextBufferId - this.#device.bufferCount);
    this.#buffers.set(this.#nextBufferId, { ...transit });
    return this.#nextBufferId++;
  }
}
