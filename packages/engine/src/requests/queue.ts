import { decodeAt, describeError, encodeMultipart, type MessageBody, type Version } from '@weir/openflow';
import type { Clock } from '../connection/clock.ts';
import { BULK_PAUSE_BYTES, OUTPUT_LIMIT_BYTES, type Output } from '../connection/output.ts';
import { typeIndex } from '../counters/message-types.ts';
import { DeviceError } from '../errors.ts';
import type { EngineSettings } from '../settings.ts';
import { BundleWatch } from './bundle-watch.ts';
import { UnconfirmedChanges } from './changes.ts';
import { AwaitedReply, MULTIPART_TIMEOUTS } from './replies.ts';
import type { ChangeFailure, FailureListener, Outgoing } from './types.ts';

/** Xids run from 1 to this and wrap. 0 is for messages whose outcome nobody waits for. */
const LAST_XID = 0xfffffff0;
/** How many unfinished replies are watched for going on without end. */
const ABANDONED_REPLIES = 64;
const ERROR = typeIndex('error');
const MULTIPART_REPLY = typeIndex('multipartReply');

export type QueueSettings = Pick<EngineSettings, 'requestTimeoutMs' | 'maxOpenRequests' | 'maxMultipartBytes'>;

/** Numbers a connection's requests, and matches replies, errors and barriers to them. */
export class RequestQueue {
  readonly version: Version;
  readonly output: Output;
  /** Called when parts of a multipart reply still arrive `MULTIPART_TIMEOUTS` request timeouts after its request failed. */
  onEndlessReply: (() => void) | undefined;
  readonly #clock: Pick<Clock, 'now'>;
  readonly #settings: QueueSettings;
  readonly #awaited = new Map<number, AwaitedReply>();
  readonly #changes = new UnconfirmedChanges();
  readonly #bundles = new BundleWatch();
  /** The latest multipart requests that failed in the middle of their replies, and when. */
  #abandoned: Map<number, number> | undefined;
  /** Counts requests without wrapping, so that earlier and later can be told apart. */
  #sequence = 0;
  #newestBarrier = 0;
  /** The earliest request that the switch has answered, or sent part of an answer to, since the last tick. */
  #progress = Number.POSITIVE_INFINITY;

  constructor(output: Output, version: Version, clock: Pick<Clock, 'now'>, settings: QueueSettings) {
    this.output = output;
    this.version = version;
    this.#clock = clock;
    this.#settings = settings;
    // Changes made while a barrier is out share the next one.
    output.beforeFlush = () => {
      if (!this.#awaited.has(this.#newestBarrier)) this.confirm();
    };
  }

  get open(): number {
    return this.#awaited.size + this.#changes.size;
  }

  /**
   * While half the quota is taken, a promise for the end of the open changes. Applications wait for it, which keeps the
   * other half free for the synchronizer, the poller and RPCs.
   */
  get congestion(): Promise<unknown> | undefined {
    return 2 * this.open >= this.#settings.maxOpenRequests ? this.#changes.ended : undefined;
  }

  /** Sends a request, and resolves to the bytes of its whole reply. */
  ask(message: MessageBody): Promise<Uint8Array> {
    this.#checkQuota();
    const reply = new AwaitedReply(message.type, this.#clock.now + this.#settings.requestTimeoutMs);
    this.#send(message);
    this.#awaited.set(this.#sequence, reply);
    if (message.type === 'barrierRequest') this.#newestBarrier = this.#sequence;
    if (mayBeIgnored(message)) this.#failIfOvertaken(this.#sequence, reply);
    return reply.outcome.promise;
  }

  /** Sends a change, and resolves once a barrier confirms it. */
  change(message: Outgoing, onFailure?: FailureListener): Promise<void> {
    this.#checkQuota();
    this.#send(message);
    return this.#changes.add(this.#sequence, this.output.latestMessage, onFailure);
  }

  /**
   * Sends up to `most` changes, fewer if output backs up. `outcome` resolves, once a barrier is answered, to the
   * failures, indexed from 0.
   */
  changeList(
    messages: Iterator<Outgoing>,
    most: number,
  ): { taken: number; done: boolean; outcome: Promise<ChangeFailure[]> } {
    this.#checkQuota();
    const first = this.#sequence + 1;
    const unsent: ChangeFailure[] = [];
    let taken = 0;
    let done = false;
    do {
      const next = messages.next();
      done = next.done === true;
      if (done) break;
      try {
        this.#send(next.value);
      } catch (error) {
        unsent.push({ index: taken, error: error as DeviceError });
      }
      taken++;
    } while (taken < most && this.output.unsentBytes < BULK_PAUSE_BYTES);
    if (unsent.length === taken) return { taken, done, outcome: Promise.resolve(unsent) };
    const outcome = this.#changes.addList(first, taken);
    for (const { index, error } of unsent) this.#changes.refuse(first + index, error);
    return { taken, done, outcome };
  }

  /** Sends a barrier now, if any change has none after it. */
  confirm(): void {
    if (this.#changes.newest > this.#newestBarrier) this.#sendBarrier();
  }

  /** A switch answers all that came before a barrier first, so one that answers only the barrier ignores the request. */
  #failIfOvertaken(sequence: number, reply: AwaitedReply): void {
    this.#sendBarrier().overtakes = { sequence, reply };
  }

  #sendBarrier(): AwaitedReply {
    const sequence = ++this.#sequence;
    this.#newestBarrier = sequence;
    // A barrier is let past the output limit: without it the changes before it would wait for ever.
    this.output.send({ type: 'barrierRequest' }, this.version, xidOf(sequence), Number.POSITIVE_INFINITY);
    const reply = new AwaitedReply('barrierRequest', this.#clock.now + this.#settings.requestTimeoutMs);
    reply.outcome.promise.catch(() => {});
    this.#awaited.set(sequence, reply);
    return reply;
  }

  /** Resolves when every change sent so far has an outcome. */
  async settled(): Promise<void> {
    this.confirm();
    await this.#awaited.get(this.#newestBarrier)?.outcome.promise.catch(() => {});
  }

  /** Offers a message from the switch. Returns whether it was a reply, and so of no interest to applications. */
  receive(type: number, bytes: Buffer, offset: number, length: number): boolean {
    const sequence = this.#sequenceOf(bytes.readUInt32BE(offset + 4));
    const reply = this.#awaited.get(sequence);
    if (type === ERROR && sequence > 0) {
      this.#progress = Math.min(this.#progress, sequence);
      const refusal = refusalAt(bytes, offset);
      this.#bundles.refused(sequence, refusal);
      if (reply === undefined) this.#changes.refuse(sequence, refusal);
      else this.#fail(sequence, reply, refusal);
    }
    if (type === MULTIPART_REPLY && reply === undefined) {
      const goneOnMs = this.#clock.now - (this.#abandoned?.get(sequence) ?? this.#clock.now);
      if (goneOnMs > MULTIPART_TIMEOUTS * this.#settings.requestTimeoutMs) this.onEndlessReply?.();
    }
    if (reply?.replyType !== type) return false;
    this.#progress = Math.min(this.#progress, sequence);
    try {
      const whole = reply.add(bytes, offset, length, this.#clock.now, this.#settings.maxMultipartBytes);
      if (whole === undefined) return true;
      this.#awaited.delete(sequence);
      if (reply.request === 'barrierRequest') this.#changes.settle(sequence);
      reply.outcome.resolve(whole);
      const { overtakes } = reply;
      if (overtakes && this.#awaited.has(overtakes.sequence)) {
        const message = `the switch ignores the ${overtakes.reply.request}`;
        this.#fail(overtakes.sequence, overtakes.reply, new DeviceError('unsupported', message));
      }
    } catch (error) {
      this.#fail(sequence, reply, error as DeviceError);
    }
    return true;
  }

  tick(now: number): void {
    const progress = this.#progress;
    this.#progress = Number.POSITIVE_INFINITY;
    if (this.#awaited.size === 0) return;
    const { requestTimeoutMs } = this.#settings;
    for (const [sequence, reply] of this.#awaited) {
      if (sequence >= progress) reply.deadline = now + requestTimeoutMs;
      const error = reply.overdue(now, requestTimeoutMs);
      if (error !== undefined) this.#fail(sequence, reply, error);
    }
    if (!this.#awaited.has(this.#newestBarrier)) this.confirm();
  }

  /** Fails everything that is open. Later answers to it are ignored. */
  failAll(error: DeviceError): void {
    for (const reply of this.#awaited.values()) reply.outcome.reject(error);
    this.#awaited.clear();
    this.#changes.settle(this.#sequence, error);
  }

  #fail(sequence: number, reply: AwaitedReply, error: DeviceError): void {
    this.#awaited.delete(sequence);
    reply.outcome.reject(error);
    if (reply.hasBegun) this.#abandon(sequence);
    if (reply.request !== 'barrierRequest') return;
    const code = error.code === 'refused' ? 'unconfirmed' : error.code;
    const message = `the change was sent but is not confirmed, because of its barrier: ${error.message}`;
    this.#changes.settle(sequence, new DeviceError(code, message));
  }

  #abandon(sequence: number): void {
    this.#abandoned ??= new Map();
    this.#abandoned.set(sequence, this.#clock.now);
    if (this.#abandoned.size > ABANDONED_REPLIES) this.#abandoned.delete(this.#abandoned.keys().next().value as number);
  }

  #checkQuota(): void {
    const { maxOpenRequests } = this.#settings;
    if (this.open >= maxOpenRequests) {
      throw new DeviceError('quota', `the switch already has ${maxOpenRequests} open requests`);
    }
  }

  #send(message: Outgoing): void {
    const xid = xidOf(++this.#sequence);
    if (!(message instanceof Uint8Array)) this.#bundles.sending(message, this.#sequence);
    let sent: boolean;
    try {
      if (!(message instanceof Uint8Array) && message.type === 'multipartRequest' && message.kind === 'tableFeatures') {
        sent = encodeMultipart(message, this.version, xid).every((part) => this.output.send(part, this.version, xid));
      } else {
        sent = this.output.send(message, this.version, xid);
      }
    } catch (error) {
      throw new DeviceError('unsupported', (error as Error).message);
    }
    if (!sent) throw new DeviceError('quota', `${OUTPUT_LIMIT_BYTES} bytes are waiting for the switch to read them`);
  }

  /** The latest sequence number with this xid; 0 or less if there has been none. */
  #sequenceOf(xid: number): number {
    if (xid === 0 || xid > LAST_XID || this.#sequence === 0) return 0;
    return this.#sequence - ((xidOf(this.#sequence) - xid + LAST_XID) % LAST_XID);
  }
}

/** The first request of each kind that some switches neither answer nor refuse. */
function mayBeIgnored(message: MessageBody): boolean {
  if (message.type === 'roleRequest') return message.role === 'noChange';
  return message.type === 'bundleControl' && message.command === 'openRequest';
}

function xidOf(sequence: number): number {
  return ((sequence - 1) % LAST_XID) + 1;
}

function refusalAt(bytes: Uint8Array, offset: number): DeviceError {
  try {
    const message = decodeAt(bytes, offset);
    const refusal = describeError(message as typeof message & { type: 'error' });
    return new DeviceError('refused', `the switch refused it with ${refusal.type}/${refusal.code}`, refusal);
  } catch {
    return new DeviceError('refused', 'the switch refused it with an error too short to name a cause');
  }
}
