import type { Socket } from 'node:net';
import type { Lease } from '@weir/cluster';
import { DecodeError, Framer, HEADER_LENGTH, type SwitchFeatures, type Version } from '@weir/openflow';
import type { Logger } from 'pino';
import { type Counters, NOT_PUBLISHED, NOT_TRANSLATED, RECEIVED, TRANSLATED_IN } from '../counters/counters.ts';
import { typeAt, typeIndex } from '../counters/message-types.ts';
import type { EngineSettings } from '../settings.ts';
import type { Clock, Ticking } from './clock.ts';
import { Handshake, HELLO } from './handshake.ts';
import { Keepalive } from './keepalive.ts';
import { foreignProtocol } from './negotiation.ts';
import { Output } from './output.ts';
import { Pacing } from './pacing.ts';
import { type Peer, peerName } from './peer.ts';

/** Bytes of other messages that are kept for later while the handshake runs. */
export const EARLY_MESSAGE_BYTES = 64 * 1024;
/** How long a closing connection waits for the switch to read the last words. */
const LINGER_MS = 2000;

const HELLO_TYPE = typeIndex('hello');
const ECHO_REQUEST = typeIndex('echoRequest');
const ECHO_REPLY = typeIndex('echoReply');
const HANDSHAKE_TYPES = [HELLO_TYPE, typeIndex('error'), typeIndex('featuresReply')];

/** What a connection serves once the switch is identified: a device, or a relay to one. */
export interface Session {
  /** `bytes` stay valid for good. */
  receive(type: number, bytes: Buffer, offset: number, length: number): void;
  tick(now: number): void;
  closed(reason: string): void;
}

export interface ConnectionHost {
  readonly settings: EngineSettings;
  readonly counters: Counters;
  readonly clock: Clock;
  readonly lease: Lease;
  readonly log: Logger;
  /** The handshake is done. Returns the session, or why there is none. */
  identified(connection: Connection, version: Version, features: SwitchFeatures): Session | string;
  released(connection: Connection, identified: boolean): void;
}

type State =
  | { name: 'handshake'; handshake: Handshake; deadline: number; early: Buffer[]; earlyBytes: number }
  | { name: 'open' }
  | { name: 'closing'; deadline: number };

/** One socket: framing, the handshake and keep-alive. Everything else goes to its session. */
export class Connection implements Ticking {
  readonly peer: Peer;
  readonly output: Output;
  readonly #socket: Socket;
  readonly #host: ConnectionHost;
  readonly #cells: Float64Array;
  readonly #framer = new Framer();
  readonly #keepalive: Keepalive;
  readonly #pacing: Pacing;
  #state: State;
  /** Set exactly while the state is `open`. */
  #session: Session | undefined;
  /** 0 until the switch is identified. */
  #version = 0;
  #probe: (PromiseWithResolvers<boolean> & { deadline: number }) | undefined;
  #lastWrite = { sentBytes: 0, at: 0 };

  constructor(socket: Socket, peer: Peer, host: ConnectionHost) {
    const { settings, clock } = host;
    this.peer = peer;
    this.#socket = socket;
    this.#host = host;
    this.#cells = host.counters.cells;
    this.output = new Output(socket, host.counters, host.lease);
    this.#keepalive = new Keepalive(clock.now, settings.idleTimeoutMs, settings.echoTimeoutMs);
    this.#pacing = new Pacing(socket);
    const deadline = clock.now + settings.handshakeTimeoutMs;
    this.#state = { name: 'handshake', handshake: new Handshake(), deadline, early: [], earlyBytes: 0 };

    socket.setNoDelay(true);
    socket.once('data', (first: Buffer) => {
      const foreign = foreignProtocol(first);
      if (foreign !== undefined) this.destroy(foreign);
    });
    socket.on('data', (chunk: Buffer) => this.#read(chunk));
    socket.on('end', () => this.destroy('the switch closed the connection', 'debug'));
    socket.on('error', (error) => this.destroy(error.message, 'debug'));
    socket.on('close', () => {
      this.#end('the connection closed', 'debug');
      clock.remove(this);
      host.released(this, this.#version !== 0);
    });
    socket.resume();
    clock.add(this);
    this.output.send(HELLO, 4, 0);
  }

  /** Whether the switch answers an echo request in time. */
  probe(): Promise<boolean> {
    if (this.#state.name !== 'open') return Promise.resolve(false);
    if (this.#probe === undefined) {
      const deadline = this.#host.clock.now + this.#host.settings.echoTimeoutMs;
      this.#probe = { ...Promise.withResolvers<boolean>(), deadline };
      this.#sendEcho();
    }
    return this.#probe.promise;
  }

  /** Closes after what has been queued is written. */
  close(reason: string, level: 'warn' | 'debug' = 'warn'): void {
    if (this.#state.name === 'closing') return;
    this.output.flush();
    this.#end(reason, level);
    this.#socket.end();
  }

  /** Closes at once, and writes nothing more. */
  destroy(reason: string, level: 'warn' | 'debug' = 'warn'): void {
    const hasUnsent = this.#socket.writableLength > 0;
    this.#end(reason, level);
    // A reset also discards what the kernel holds. A TLS or Unix socket cannot send one.
    if (hasUnsent && !this.peer.tls && this.peer.port !== 0) this.#socket.resetAndDestroy();
    else this.#socket.destroy();
  }

  tick(now: number): void {
    const state = this.#state;
    if (state.name === 'closing') {
      if (now > state.deadline) this.#socket.destroy();
    } else if (state.name === 'handshake') {
      if (now > state.deadline) this.destroy(`no ${state.handshake.awaiting} came in time`);
    } else {
      this.#pacing.tick(now);
      if (this.#probe !== undefined && now > this.#probe.deadline) this.#endProbe(false);
      const action = this.#keepalive.next(now);
      if (action === 'probe') this.#sendEcho();
      if (action === 'disconnect') this.destroy('the switch is silent and did not answer an echo request');
      else if (this.#isStuck(now)) this.destroy('the switch has stopped reading');
      this.#session?.tick(now);
    }
  }

  #read(chunk: Buffer): void {
    if (this.#state.name === 'closing') return;
    const now = this.#host.clock.now;
    this.#keepalive.heard(now);
    this.output.hold();
    try {
      this.#framer.push(chunk, this.#receive);
    } catch (error) {
      if (!(error instanceof DecodeError)) this.#host.log.error({ err: error }, 'failed to handle a message');
      this.close(`bad message: ${(error as Error).message}`);
    }
    this.output.flush();
    this.#pacing.afterRead(chunk.length, now);
  }

  readonly #receive = (bytes: Buffer, offset: number, length: number): void => {
    const type = typeAt(bytes, offset);
    this.#cells[RECEIVED + type]++;
    const session = this.#session;
    if (type === ECHO_REQUEST) this.#answerEcho(bytes, offset, length);
    else if (type === ECHO_REPLY) this.#endProbe(true);
    if (session === undefined) this.#receiveEarly(type, bytes, offset, length);
    else if (bytes[offset] === this.#version) session.receive(type, bytes, offset, length);
    else this.#cells[(type === HELLO_TYPE ? TRANSLATED_IN : NOT_TRANSLATED) + type]++;
  };

  #receiveEarly(type: number, bytes: Buffer, offset: number, length: number): void {
    const state = this.#state;
    if (state.name !== 'handshake') {
      this.#drop(type, 'disconnected');
    } else if (HANDSHAKE_TYPES.includes(type)) {
      const { send, done, failed } = state.handshake.receive(bytes, offset);
      this.#cells[TRANSLATED_IN + type]++;
      if (send) this.output.send(send.body, send.version, send.xid);
      if (failed) this.close(failed);
      if (done) this.#open(done.version, done.features, state.early);
    } else if (state.earlyBytes + length <= EARLY_MESSAGE_BYTES) {
      state.earlyBytes += length;
      state.early.push(Buffer.from(bytes.subarray(offset, offset + length)));
    } else {
      this.#drop(type, 'handshake');
    }
  }

  #open(version: Version, features: SwitchFeatures, early: Buffer[]): void {
    const session = this.#host.identified(this, version, features);
    if (typeof session === 'string') {
      this.close(session);
      return;
    }
    this.#state = { name: 'open' };
    this.#session = session;
    this.#version = version;
    for (const frame of early) {
      if (frame[0] === version) session.receive(typeAt(frame, 0), frame, 0, frame.length);
      else this.#drop(typeAt(frame, 0), 'handshake');
    }
  }

  #drop(type: number, reason: 'handshake' | 'disconnected'): void {
    this.#cells[NOT_PUBLISHED + type]++;
    this.#host.counters.drop(reason);
  }

  #answerEcho(bytes: Buffer, offset: number, length: number): void {
    const data = bytes.subarray(offset + HEADER_LENGTH, offset + length);
    this.output.send({ type: 'echoReply', data }, bytes[offset] as Version, bytes.readUInt32BE(offset + 4));
  }

  #sendEcho(): void {
    this.output.send({ type: 'echoRequest', data: new Uint8Array() }, this.#version as Version, 0);
  }

  #endProbe(answered: boolean): void {
    this.#probe?.resolve(answered);
    this.#probe = undefined;
  }

  /** A switch that keeps talking but takes nothing passes the keep-alive, so its reading is watched as well. */
  #isStuck(now: number): boolean {
    const { sentBytes } = this.output;
    if (this.#socket.writableLength === 0 || sentBytes !== this.#lastWrite.sentBytes) {
      this.#lastWrite.sentBytes = sentBytes;
      this.#lastWrite.at = now;
    }
    const { idleTimeoutMs, echoTimeoutMs } = this.#host.settings;
    return now - this.#lastWrite.at > idleTimeoutMs + echoTimeoutMs;
  }

  #end(reason: string, level: 'warn' | 'debug'): void {
    if (this.#state.name === 'closing') return;
    const session = this.#session;
    if (this.#state.name === 'handshake') {
      for (const frame of this.#state.early) this.#drop(typeAt(frame, 0), 'handshake');
    }
    this.#state = { name: 'closing', deadline: this.#host.clock.now + LINGER_MS };
    this.#session = undefined;
    this.output.close();
    this.#endProbe(false);
    const peer = peerName(this.peer);
    if (session === undefined) this.#host.log[level]({ peer }, `closed the connection from ${peer}: ${reason}`);
    else session.closed(reason);
  }
}
