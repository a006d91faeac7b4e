import {
  applyActions,
  encodeBody,
  type Flow,
  flowMod,
  type MatchSpec,
  match,
  output,
  PORT,
  TRAITS,
  type Version,
  WHOLE_PACKET,
  type Writer,
} from '@weir/openflow';
import { APPLICATION_COOKIE } from './entries.ts';

const FORWARDING_FIELDS = ['inPort', 'ethSrc', 'ethDst'] as const;

export type ForwardingField = (typeof FORWARDING_FIELDS)[number];

export interface ForwardingFlowOptions extends Partial<Omit<Flow, 'match' | 'instructions'>> {
  /** The fields to match, with the values of the packet being forwarded. */
  match: ForwardingField[];
}

type Blank = ForwardingField | 'outPort' | 'bufferId';

/** An encoded flow-mod, and where each blank starts in it; -1 for a field that is not matched. */
interface Form extends Record<Blank, number> {
  bytes: Uint8Array;
}

/**
 * The shape of the flows that a reactive application installs: match these fields of a packet, output to a port.
 * It is encoded once, and `packet.forward(port, flow)` fills in the blanks, which costs a fraction of building a flow.
 */
export class ForwardingFlow {
  readonly cookie: bigint;
  readonly priority: number;
  readonly #options: ForwardingFlowOptions;
  /** By wire version. */
  readonly #forms: (Form | undefined)[] = [];

  constructor(options: ForwardingFlowOptions) {
    const { match: fields, ...others } = options;
    for (const field of fields) {
      if (FORWARDING_FIELDS.includes(field)) continue;
      throw new TypeError(`a ForwardingFlow matches only ${FORWARDING_FIELDS.join(', ')}, not ${field}`);
    }
    if (flowMod('add', others).instructions.length > 0) {
      throw new TypeError('a ForwardingFlow takes no actions or instructions: forward() supplies its output');
    }
    this.priority = flowMod('add', others).priority;
    this.cookie = options.cookie || APPLICATION_COOKIE;
    this.#options = { ...options, cookie: this.cookie };
  }

  /** Appends the flow-mod for the Ethernet frame that starts at `frame[start]`. */
  write(
    writer: Writer,
    version: Version,
    frame: Buffer,
    start: number,
    inPort: number,
    outPort: number,
    bufferId: number,
  ): void {
    const form = this.#forms[version] ?? this.#prepare(version);
    const at = writer.reserve(form.bytes.length);
    const target = writer.buffer;
    target.set(form.bytes, at);
    if (form.ethDst >= 0) copyMac(frame, start, target, at + form.ethDst);
    if (form.ethSrc >= 0) copyMac(frame, start + 6, target, at + form.ethSrc);
    if (form.inPort >= 0) putPort(version, target, at + form.inPort, inPort);
    putPort(version, target, at + form.outPort, outPort);
    put32(target, at + form.bufferId, bufferId);
    if (outPort === PORT.CONTROLLER) writer.setU16(at + form.outPort + TRAITS[version].portBytes, WHOLE_PACKET);
  }

  /** Finds each blank by encoding the flow with and without it filled in, so the layout stays the codec's business. */
  #prepare(version: Version): Form {
    const bytes = this.#encode(version);
    const locate = (blank: Blank): number => this.#encode(version, blank).findIndex((byte, at) => byte !== bytes[at]);
    const form = {
      bytes,
      inPort: locate('inPort'),
      ethSrc: locate('ethSrc'),
      ethDst: locate('ethDst'),
      outPort: locate('outPort'),
      bufferId: locate('bufferId'),
    };
    this.#forms[version] = form;
    return form;
  }

  #encode(version: Version, filled?: Blank): Uint8Array {
    const port = (blank: Blank): number =>
      blank !== filled ? 1 : TRAITS[version].portBytes === 2 ? 0x0100 : 0x0100_0000;
    const mac = (blank: Blank): string => (blank === filled ? '02:00:00:00:00:00' : '00:00:00:00:00:00');
    const values = { inPort: port('inPort'), ethSrc: mac('ethSrc'), ethDst: mac('ethDst') };
    const spec: MatchSpec = Object.fromEntries(this.#options.match.map((field) => [field, values[field]]));
    const body = flowMod('add', {
      ...this.#options,
      match: match(spec),
      instructions: [applyActions(output(port('outPort')))],
      bufferId: filled === 'bufferId' ? 0x0100_0000 : 0,
    });
    return encodeBody(body, version);
  }
}

function copyMac(source: Buffer, from: number, target: Buffer, to: number): void {
  target[to] = source[from];
  target[to + 1] = source[from + 1];
  target[to + 2] = source[from + 2];
  target[to + 3] = source[from + 3];
  target[to + 4] = source[from + 4];
  target[to + 5] = source[from + 5];
}

function putPort(version: Version, target: Buffer, at: number, port: number): void {
  if (TRAITS[version].portBytes === 2) {
    target[at] = port >>> 8;
    target[at + 1] = port;
  } else {
    put32(target, at, port);
  }
}

function put32(target: Buffer, at: number, value: number): void {
  target[at] = value >>> 24;
  target[at + 1] = value >>> 16;
  target[at + 2] = value >>> 8;
  target[at + 3] = value;
}
