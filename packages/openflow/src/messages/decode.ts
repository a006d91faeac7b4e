import { DecodeError } from '../errors.ts';
import { EXPERIMENTER, HEADER_LENGTH, type Version } from '../model/constants.ts';
import { messageType } from '../model/message-types.ts';
import type { Message, MessageBody, MessageType } from '../model/messages.ts';
import { paddingOf, Reader, u16At, u32At } from '../wire/reader.ts';
import { bodyLayout } from './bodies.ts';
import { BUNDLE_ADD, BUNDLE_CONTROL, bundleAddHead, bundleControl, bundleProperties } from './bundles.ts';

function readBundleAdd(reader: Reader, xid: number): MessageBody | undefined {
  const head = bundleAddHead.read(reader, 4);
  const { source, offset } = reader;
  const length = lengthAt(source, offset, reader.end);
  if (source[offset] !== 4 || u32At(source, offset + 4) !== xid) return undefined;
  const message = readBody(source, offset, length, true);
  reader.skip(length);
  if (reader.remaining > 0) reader.skip(paddingOf(length));
  return { type: 'bundleAdd', ...head, message, properties: bundleProperties.read(reader, 4) };
}

/** A bundle message that the model cannot hold stays an opaque experimenter message. */
function readBundle(bytes: Uint8Array, offset: number, length: number): MessageBody | undefined {
  if (length < 16 || u32At(bytes, offset + 8) !== EXPERIMENTER.ONF) return undefined;
  const subtype = u32At(bytes, offset + 12);
  const reader = new Reader(bytes, offset + 16, offset + length);
  try {
    if (subtype === BUNDLE_CONTROL) return { type: 'bundleControl', ...bundleControl.read(reader, 4) };
    return subtype === BUNDLE_ADD ? readBundleAdd(reader, u32At(bytes, offset + 4)) : undefined;
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}

function typeAt(bytes: Uint8Array, offset: number): MessageType {
  const version = bytes[offset];
  const type = messageType(version, bytes[offset + 1]);
  if (type !== undefined) return type;
  if (version !== 1 && version !== 4) throw new DecodeError(`wire version ${version} is neither 1.0 nor 1.3`);
  throw new DecodeError(`message type ${bytes[offset + 1]} is unknown in wire version ${version}`);
}

function readBody(bytes: Uint8Array, offset: number, length: number, bundled: boolean): MessageBody {
  const type = typeAt(bytes, offset);
  const version = bytes[offset] as Version;
  const bundle = type === 'experimenter' && version === 4 && !bundled ? readBundle(bytes, offset, length) : undefined;
  if (bundle !== undefined) return bundle;
  const reader = new Reader(bytes, offset + HEADER_LENGTH, offset + length);
  try {
    const body = bodyLayout(type).read(reader, version);
    reader.leave('the body', reader.end);
    return ('type' in body ? body : { type, ...body }) as MessageBody;
  } catch (error) {
    if (error instanceof DecodeError) error.message = `${type}: ${error.message}`;
    throw error;
  }
}

/** The length in the header at `offset`, checked against the bytes that are there. */
export function lengthAt(bytes: Uint8Array, offset: number, end: number = bytes.length): number {
  const available = end - offset;
  if (available < HEADER_LENGTH) throw new DecodeError(`a header needs ${HEADER_LENGTH} bytes, not ${available}`);
  const length = u16At(bytes, offset + 2);
  if (length < HEADER_LENGTH || length > available) {
    throw new DecodeError(`the header says ${length} bytes, but there are ${available}`);
  }
  return length;
}

/** Decodes the message that starts at `offset`. */
export function decodeAt(bytes: Uint8Array, offset: number): Message {
  const message = readBody(bytes, offset, lengthAt(bytes, offset), false) as Message;
  message.version = bytes[offset] as Version;
  message.xid = u32At(bytes, offset + 4);
  return message;
}

/** Decodes exactly one message. */
export function decode(bytes: Uint8Array): Message {
  const length = lengthAt(bytes, 0);
  if (length !== bytes.length) throw new DecodeError(`the header says ${length} bytes, but there are ${bytes.length}`);
  return decodeAt(bytes, 0);
}
