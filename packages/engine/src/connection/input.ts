import { type FrameHandler, Framer, type Version } from '@weir/openflow';
import { typeAt, typeIndex } from '../counters/message-types.ts';
import { endsFlowDump, mayStartMessage, OversizeDump } from './oversize.ts';

const MULTIPART_REPLY = typeIndex('multipartReply');
const NO_BYTES = Buffer.alloc(0);
/** Stops the framer, which has lost its place. */
const WRAPPED = new Error('the length of a flow dump has wrapped around');

/** Takes a whole message and the index of its type. `bytes` stay valid for good. */
export type MessageHandler = (type: number, bytes: Buffer, offset: number, length: number) => void;

/** Cuts what a switch sends into messages, and mends a flow dump that is too long for its header. */
export class Input {
  readonly #onMessage: MessageHandler;
  readonly #onOversize: () => void;
  readonly #maxBytes: number;
  #framer = new Framer();
  #chunk: Buffer = NO_BYTES;
  /** Where in the chunk the last message ended. Negative while the next one began in an earlier chunk. */
  #position = 0;
  #oversize: OversizeDump | undefined;

  constructor(maxBytes: number, onMessage: MessageHandler, onOversize: () => void) {
    this.#maxBytes = maxBytes;
    this.#onMessage = onMessage;
    this.#onOversize = onOversize;
  }

  /** After an exception the stream has lost its place and must be closed. */
  push(chunk: Buffer): void {
    if (this.#oversize) {
      const mended = this.#oversize.add(chunk);
      if (mended === undefined) return;
      this.#oversize = undefined;
      this.#onOversize();
      this.push(mended);
      return;
    }
    this.#chunk = chunk;
    this.#position = 0 - this.#framer.pending;
    try {
      this.#framer.push(chunk, this.#onFrame);
    } catch (error) {
      if (error !== WRAPPED) throw error;
      this.#framer = new Framer();
      this.push(chunk.subarray(this.#position));
    } finally {
      this.#chunk = NO_BYTES;
    }
  }

  readonly #onFrame: FrameHandler = (bytes, offset, length) => {
    const type = typeAt(bytes, offset);
    this.#position += length;
    if (type === MULTIPART_REPLY && endsFlowDump(bytes, offset, length)) {
      const version = bytes[offset] as Version;
      if (!mayStartMessage(this.#chunk, this.#position, version)) {
        this.#oversize = new OversizeDump(bytes.subarray(offset, offset + length), version, this.#maxBytes);
        throw WRAPPED;
      }
    }
    this.#onMessage(type, bytes, offset, length);
  };
}
