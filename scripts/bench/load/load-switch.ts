import { connect, type Socket } from 'node:net';
import { decodeAt, encodeBody, HEADER_LENGTH, type MessageBody, type Version } from '@weir/openflow';
import { SimulatedSwitch } from '@weir/testkit/switch';
import { answer } from './answers.ts';
import { BUFFER_ID_OFFSET, DESTINATION_PORT, lesson, PROBE_BUFFER } from './traffic.ts';

const PACKET_OUT = 13;
const FLOW_MOD = 14;
/** Where a flow-mod has its buffer id, and how far before its end the low half of a last output action's port is. */
const FLOW_MOD_LAYOUT = { 1: { bufferId: 64, port: 4 }, 4: { bufferId: 32, port: 10 } } as const;

// All sockets read into one buffer. The room in front takes the unfinished message of the socket's previous read.
const ROOM = 65_536;
const shared = Buffer.allocUnsafeSlow(ROOM + 512 * 1024);
const view = new DataView(shared.buffer);
const EMPTY = Buffer.alloc(0);

/** What a switch is made to do once it is connected. */
export interface Driver {
  /** A flow-mod or packet-out has released this buffer; `forwarded` if by a flow to the destination's port. */
  response(bufferId: number, forwarded: boolean): void;
  /** Everything in one read has been handed over. */
  drained(): void;
  echoed?(): void;
}

/** A switch that looks at no more of a response than its buffer id and output port. */
export class LoadSwitch {
  readonly socket: Socket;
  driver: Driver | undefined;
  /** The controller has asked who this is. */
  introduced = false;
  /** The controller's best response to the probe so far. */
  probe: 'unanswered' | 'answered' | 'forwarded' = 'unanswered';
  readonly #version: Version;
  readonly #model: SimulatedSwitch;
  #unfinished = EMPTY;

  constructor(port: number, version: '1.0' | '1.3', dpid: number) {
    this.#model = new SimulatedSwitch({ dpid, version, ports: 2, tables: 1, buffers: 2 ** 24 });
    this.#version = this.#model.version;
    const onread = { buffer: shared.subarray(ROOM), callback: (length: number): boolean => this.#read(length) };
    this.socket = connect({ host: '127.0.0.1', port, noDelay: true, onread }).on('error', () => {});
    this.send({ type: 'hello' });
  }

  send(body: MessageBody, xid = 0): void {
    this.socket.write(encodeBody(body, this.#version, xid));
  }

  teach(): void {
    if (this.introduced) this.socket.write(lesson(this.#version));
  }

  #read(received: number): boolean {
    const layout = FLOW_MOD_LAYOUT[this.#version];
    const end = ROOM + received;
    let offset = ROOM - this.#unfinished.length;
    if (offset < ROOM) shared.set(this.#unfinished, offset);
    while (offset + HEADER_LENGTH <= end) {
      const length = view.getUint16(offset + 2);
      if (length < HEADER_LENGTH) throw new Error(`The controller sent a message of length ${length}`);
      if (offset + length > end) break;
      const type = shared[offset + 1];
      if (type === FLOW_MOD) {
        const forwarded = view.getUint16(offset + length - layout.port) === DESTINATION_PORT;
        this.#released(view.getUint32(offset + layout.bufferId), forwarded);
      } else if (type === PACKET_OUT) this.#released(view.getUint32(offset + BUFFER_ID_OFFSET), false);
      else this.#serve(offset);
      offset += length;
    }
    this.#unfinished = offset < end ? Buffer.from(shared.subarray(offset, end)) : EMPTY;
    this.driver?.drained();
    return true;
  }

  /** What names no buffer, such as an LLDP probe or a table-miss flow, is no response. */
  #released(bufferId: number, forwarded: boolean): void {
    if (bufferId < PROBE_BUFFER) this.driver?.response(bufferId, forwarded);
    else if (bufferId === PROBE_BUFFER && this.probe !== 'forwarded') this.probe = forwarded ? 'forwarded' : 'answered';
  }

  #serve(offset: number): void {
    const request = decodeAt(shared, offset);
    if (request.type === 'featuresRequest') this.introduced = true;
    if (request.type === 'echoReply') this.driver?.echoed?.();
    const reply = answer(this.#model, request);
    if (reply) this.send(reply, request.xid);
  }
}
