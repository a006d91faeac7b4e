import type { Socket } from 'node:net';
import type { Lease } from '@weir/cluster';
import { DecodeError, HEADER_LENGTH, type SwitchFeatures, type Version } from '@weir/openflow';
import type { Logger } from 'pino';
import { type Counters, NOT_PUBLISHED, NOT_TRANSLATED, RECEIVED, TRANSLATED_IN } from '../counters/counters.ts';
import { typeAt, typeIndex } from '../counters/message-types.ts';
import type { EngineSettings } from '../settings.ts';
import type { Clock, Ticking } from './clock.ts';
import { Handshake, type HandshakeAction } from './handshake.ts';
import { Input } from './input.ts';
import { Keepalive } from './keepalive.ts';
import { foreignProtocol } from './negotiation.ts';
import { Output } from './output.ts';
import { Pacing } from './pacing.ts';
import { HUNG_UP_AFTER_TLS, type Peer, peerName } from './peer.ts';
import { PlainPeers } from './plain-peers.ts';

/** Bytes of other messages that are kept for later while the handshake runs. */
export const EARLY_MESSAGE_BYTES = 64 * 1024;
/** How long a closing connection waits for the switch to read what was sent last. */
const LINGER_MS = 2000;
/** How long Weir waits for the HELLO of a peer whose address has refused its own before. Other switches speak first. */
export const LISTEN_FIRST_MS = 500;

const plainPeers = new PlainPeers();

const HELLO_TYPE = typeIndex('hello');
const ECHO_REQUEST = typeIndex('echoRequest');
const ECHO_REPLY = typeIndex('echoReply');
const HANDSHAKE_TYPES = [HELLO_TYPE, typeIndex('error'), typeIndex('featuresReply')];

/** What a connection serves once the switch is identified: a device, or a relay to one. */
export interface Receiver {
  /** `bytes` stay valid for good. */
  receive(type: number, bytes: Buffer, offset: number, length: number): void;
  tick(now: number): void;
  /** Notes something that the switch gets wrong. */
  recordGap?(gap: string): void;
  closed(reason: string): void;
}

export interface ConnectionHost {
  readonly settings: EngineSettings;
  readonly counters: Counters;
  readonly clock: Clock;
  readonly lease: Lease;
  readonly log: Logger;
  /** The handshake is done. Returns the receiver, or why there is none. */
  identified(connection: Connection, version: Version, features: SwitchFeatures): Receiver | string;
  released(connection: Connection, identified: boolean): void;
  alarm(kind: string, node: string, message: string): void;
}

type State =
  | { name: 'handshake'; handshake: Handshake; since: number; early: Buffer[]; earlyBytes: number }
  | { name: 'open' }
  | { name: 'closing'; deadline: number };

/** One socket: framing, the handshake and keep-alive. Everything else goes to its receiver. */
export class Connection implements Ticking {
  readonly peer: Peer;
  readonly output: Output;
  readonly #socket: Socket;
  readonly #host: ConnectionHost;
  readonly #cells: Float64Array;
  readonly #input: Input;
  readonly #keepalive: Keepalive;
  readonly #pacing: Pacing;
  #state: State;
  /** Set exactly while the state is `open`. */
  #receiver: Receiver | undefined;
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
    this.#input = new Input(settings.maxMultipartBytes, this.#receive, () =>
      this.#receiver?.recordGap?.(
        'the switch sends flow dumps of more than 65,535 bytes as one message, with a wrong length',
      ),
    );
    const handshake = new Handshake(settings.versions);
    this.#state = { name: 'handshake', handshake, since: clock.now, early: [], earlyBytes: 0 };

    socket.setNoDelay(true);
    socket.once('data', (first: Buffer) => {
      const foreign = foreignProtocol(first);
      if (foreign?.tls) this.#raiseRefusal('tls-refused', foreign.reason);
      if (foreign) this.destroy(foreign.reason);
    });
    socket.on('data', (chunk: Buffer) => this.#read(chunk));
    socket.on('end', () => this.#lost('the switch closed the connection'));
    socket.on('error', (error) => this.#lost(error.message));
    socket.on('close', () => {
      this.#end('the connection closed', 'debug');
      clock.remove(this);
      host.released(this, this.#version !== 0);
    });
    socket.resume();
    clock.add(this);
    if (!plainPeers.has(peer.address)) this.#act(handshake.greet('all'));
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
      const waitedMs = now - state.since;
      if (waitedMs > this.#host.settings.handshakeTimeoutMs)
        this.destroy(`no ${state.handshake.awaiting} came in time`);
      else if (waitedMs >= LISTEN_FIRST_MS) this.#act(state.handshake.greet('oldest'));
    } else {
      this.#pacing.tick(now);
      if (this.#probe !== undefined && now > this.#probe.deadline) this.#endProbe(false);
      const action = this.#keepalive.next(now);
      if (action === 'probe') this.#sendEcho();
      if (action === 'disconnect') this.destroy('the switch is silent and did not answer an echo request');
      else if (this.#isStuck(now)) this.destroy('the switch has stopped reading');
      this.#receiver?.tick(now);
    }
  }

  #read(chunk: Buffer): void {
    if (this.#state.name === 'closing') return;
    const now = this.#host.clock.now;
    this.#keepalive.heard(now);
    this.output.hold();
    try {
      this.#input.push(chunk);
    } catch (error) {
      if (!(error instanceof DecodeError)) this.#host.log.error({ err: error }, 'failed to handle a message');
      this.close(`bad message: ${(error as Error).message}`);
    }
    this.output.flush();
    this.#pacing.afterRead(chunk.length, now);
  }

  readonly #receive = (type: number, bytes: Buffer, offset: number, length: number): void => {
    this.#cells[RECEIVED + type]++;
    const receiver = this.#receiver;
    if (type === ECHO_REQUEST) this.#answerEcho(bytes, offset, length);
    else if (type === ECHO_REPLY) this.#endProbe(true);
    if (receiver === undefined) this.#receiveEarly(type, bytes, offset, length);
    else if (bytes[offset] === this.#version) receiver.receive(type, bytes, offset, length);
    else this.#cells[(type === HELLO_TYPE ? TRANSLATED_IN : NOT_TRANSLATED) + type]++;
  };

  #receiveEarly(type: number, bytes: Buffer, offset: number, length: number): void {
    const state = this.#state;
    if (state.name !== 'handshake') {
      this.#drop(type, 'disconnected');
    } else if (HANDSHAKE_TYPES.includes(type)) {
      const action = state.handshake.receive(bytes, offset);
      this.#cells[TRANSLATED_IN + type]++;
      this.#act(action);
      if (action.done) this.#open(action.done.version, action.done.features, state.early);
    } else if (state.earlyBytes + length <= EARLY_MESSAGE_BYTES) {
      state.earlyBytes += length;
      state.early.push(Buffer.from(bytes.subarray(offset, offset + length)));
    } else {
      this.#drop(type, 'handshake');
    }
  }

  #act({ send = [], failed }: HandshakeAction): void {
    for (const { body, version, xid } of send) this.output.send(body, version, xid);
    if (!failed) return;
    plainPeers.set(this.peer.address, failed.cause === 'wants-oldest');
    if (failed.cause === 'versions') this.#raiseRefusal('no-common-version', failed.reason);
    if (failed.cause === 'refused') this.#raiseRefusal('handshake-refused', failed.reason);
    this.close(failed.reason);
  }

  #lost(reason: string): void {
    const state = this.#state;
    const isMuteTlsPeer =
      state.name === 'handshake' && state.handshake.awaiting === 'HELLO' && this.#socket.bytesRead === 0;
    if (!isMuteTlsPeer || !this.peer.tls || this.peer.dialled) {
      this.destroy(reason, 'debug');
      return;
    }
    this.#raiseRefusal('tls-refused', HUNG_UP_AFTER_TLS);
    this.destroy(HUNG_UP_AFTER_TLS);
  }

  /** There is no device id yet, so the alarm goes by the peer's address. */
  #raiseRefusal(kind: string, reason: string): void {
    this.#host.alarm(kind, this.peer.address, `a switch at ${this.peer.address} cannot connect: ${reason}`);
  }

  #open(version: Version, features: SwitchFeatures, early: Buffer[]): void {
    const receiver = this.#host.identified(this, version, features);
    if (typeof receiver === 'string') {
      this.#raiseRefusal('not-admitted', receiver);
      this.close(receiver);
      return;
    }
    this.#state = { name: 'open' };
    this.#receiver = receiver;
    this.#version = version;
    for (const frame of early) {
      if (frame[0] === version) receiver.receive(typeAt(frame, 0), frame, 0, frame.length);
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
    const receiver = this.#receiver;
    if (this.#state.name === 'handshake') {
      for (const frame of this.#state.early) this.#drop(typeAt(frame, 0), 'handshake');
    }
    this.#state = { name: 'closing', deadline: this.#host.clock.now + LINGER_MS };
    this.#receiver = undefined;
    this.output.close();
    this.#endProbe(false);
    const peer = peerName(this.peer);
    if (receiver === undefined) this.#host.log[level]({ peer }, `closed the connection from ${peer}: ${reason}`);
    else receiver.closed(reason);
  }
}
