import { deserialize, serialize } from 'node:v8';

export const MEMBER_ROUTES = { call: '/api/member/call', events: '/api/member/events' } as const;

export const WIRE_TYPE = 'application/octet-stream';

const LENGTH_BYTES = 4;

/** V8's serialization carries what a MessagePort does: bigints, bytes and absent values. */
export function packFrame(value: unknown): Buffer {
  const payload = serialize(value);
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(payload.length);
  return Buffer.concat([length, payload]);
}

export async function* readFrames<Frame>(chunks: AsyncIterable<Buffer>): AsyncGenerator<Frame> {
  let pending: Buffer[] = [];
  let size = 0;
  let needed = LENGTH_BYTES;
  for await (const chunk of chunks) {
    pending.push(chunk);
    size += chunk.length;
    if (size < needed) continue;
    let bytes = Buffer.concat(pending);
    while (bytes.length >= frameLength(bytes)) {
      yield deserialize(bytes.subarray(LENGTH_BYTES, frameLength(bytes)));
      bytes = bytes.subarray(frameLength(bytes));
    }
    pending = [bytes];
    size = bytes.length;
    needed = frameLength(bytes);
  }
}

function frameLength(bytes: Buffer): number {
  return LENGTH_BYTES + (bytes.length < LENGTH_BYTES ? 0 : bytes.readUInt32BE());
}
