import { type MessageType, Writer } from '@weir/openflow';
import { typeIndex } from '../counters/message-types.ts';
import { DeviceError } from '../errors.ts';

const REPLY_TO: Partial<Record<MessageType, MessageType>> = {
  echoRequest: 'echoReply',
  featuresRequest: 'featuresReply',
  getConfigRequest: 'getConfigReply',
  multipartRequest: 'multipartReply',
  barrierRequest: 'barrierReply',
  queueGetConfigRequest: 'queueGetConfigReply',
  roleRequest: 'roleReply',
  getAsyncRequest: 'getAsyncReply',
  experimenter: 'experimenter',
  bundleControl: 'experimenter',
};

const MULTIPART_REPLY = typeIndex('multipartReply');
/** The flags end at the same place on both versions. */
const MULTIPART_FLAGS_END = 12;
/** A reply in parts may take this many request timeouts in all. */
export const MULTIPART_TIMEOUTS = 6;

/** The reply that a request is waiting for. */
export class AwaitedReply {
  readonly request: MessageType;
  readonly replyType: number;
  readonly outcome: PromiseWithResolvers<Uint8Array> = Promise.withResolvers();
  /** Moves on while the switch is seen working through this request or earlier ones. */
  deadline: number;
  /** For a barrier: an earlier request that the switch has ignored if this reply comes first. */
  overtakes: { sequence: number; reply: AwaitedReply } | undefined;
  #parts: { writer: Writer; since: number } | undefined;

  constructor(request: MessageType, deadline: number) {
    const reply = REPLY_TO[request];
    if (reply === undefined) throw new DeviceError('unsupported', `${request} has no reply; send it as a change`);
    this.request = request;
    this.replyType = typeIndex(reply);
    this.deadline = deadline;
  }

  /** Whether a part of the reply has come. */
  get hasBegun(): boolean {
    return this.#parts !== undefined;
  }

  /** Takes a message of `replyType`, and returns the whole reply once it is complete. */
  add(bytes: Buffer, offset: number, length: number, now: number, maxBytes: number): Uint8Array | undefined {
    const isMultipart = this.replyType === MULTIPART_REPLY;
    if (isMultipart && length < MULTIPART_FLAGS_END) {
      throw new DeviceError('bad-reply', `a multipart reply of ${length} bytes is too short`);
    }
    if (isMultipart && (this.#parts?.writer.length ?? 0) + length > maxBytes) {
      throw new DeviceError('bad-reply', `the multipart reply passed the limit of ${maxBytes} bytes`);
    }
    const more = isMultipart && (bytes[offset + MULTIPART_FLAGS_END - 1] & 1) !== 0;
    if (!more && this.#parts === undefined) return new Uint8Array(bytes.subarray(offset, offset + length));
    this.#parts ??= { writer: new Writer(2 * length), since: now };
    this.#parts.writer.copy(bytes, offset, offset + length);
    if (more) return undefined;
    const { writer } = this.#parts;
    // After a long wait this object is in the old heap, from where it would keep the parts until a full collection.
    this.#parts = undefined;
    return writer.toBytes();
  }

  /** The error, if the time is up. */
  overdue(now: number, timeoutMs: number): DeviceError | undefined {
    if (
      this.#parts !== undefined &&
      (now > this.deadline || now - this.#parts.since > MULTIPART_TIMEOUTS * timeoutMs)
    ) {
      return new DeviceError('timeout', 'the switch began a multipart reply and did not end it in time');
    }
    if (now <= this.deadline) return undefined;
    return new DeviceError('timeout', `the switch did not answer the ${this.request} within ${timeoutMs} ms`);
  }
}
