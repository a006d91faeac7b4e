import { EncodeError, UnsupportedError } from '../errors.ts';
import { EXPERIMENTER, MAX_MESSAGE_LENGTH, type Version } from '../model/constants.ts';
import { MESSAGE_TYPES, messageCode } from '../model/message-types.ts';
import type { BundleAdd, Message, MessageBody } from '../model/messages.ts';
import { Writer } from '../wire/writer.ts';
import { bodyLayout } from './bodies.ts';
import { BUNDLE_ADD, BUNDLE_CONTROL, bundleAddHead, bundleControl, bundleProperties } from './bundles.ts';

function writeBundleAdd(writer: Writer, body: BundleAdd, xid: number): void {
  if (body.message.type === 'bundleAdd' || body.message.type === 'bundleControl') {
    throw new EncodeError('message', 'of a bundle cannot be a bundle message');
  }
  bundleAddHead.write(writer, body, 4, body.type);
  const start = writer.length;
  writeMessage(writer, body.message, 4, xid);
  if (body.properties?.length > 0) writer.align(start);
  bundleProperties.write(writer, body.properties, 4, 'properties');
}

function refusal(body: MessageBody, version: Version): Error {
  if (!MESSAGE_TYPES.includes(body.type)) return new EncodeError('type', `${body.type} is not a message type`);
  if (version !== 1 && version !== 4) return new EncodeError('version', `must be 1 or 4, not ${version}`);
  return new UnsupportedError(version, `the message ${body.type}`);
}

function writeMessage(writer: Writer, body: MessageBody, version: Version, xid: number): void {
  const code = messageCode(version, body.type);
  if (code === undefined) throw refusal(body, version);
  const start = writer.length;
  writer.u8(version, 'version');
  writer.u8(code);
  writer.reserve(2);
  writer.u32(xid, 'xid');
  if (body.type === 'bundleAdd' || body.type === 'bundleControl') {
    writer.u32(EXPERIMENTER.ONF);
    writer.u32(body.type === 'bundleAdd' ? BUNDLE_ADD : BUNDLE_CONTROL);
    if (body.type === 'bundleAdd') writeBundleAdd(writer, body, xid);
    else bundleControl.write(writer, body, version, body.type);
  } else {
    bodyLayout(body.type).write(writer, body, version, body.type);
  }
  const length = writer.length - start;
  if (length > MAX_MESSAGE_LENGTH) {
    throw new EncodeError('length', `of ${body.type} is ${length} bytes, over the limit of ${MAX_MESSAGE_LENGTH}`);
  }
  writer.setU16(start + 2, length);
}

/** Appends one message. When it throws, the writer holds what it held before. */
export function encodeInto(writer: Writer, body: MessageBody, version: Version, xid: number): void {
  const start = writer.length;
  try {
    writeMessage(writer, body, version, xid);
  } catch (error) {
    writer.length = start;
    throw error;
  }
}

const scratch = new Writer(1024);

export function encodeBody(body: MessageBody, version: Version, xid = 0): Uint8Array {
  scratch.reset();
  encodeInto(scratch, body, version, xid);
  return scratch.toBytes();
}

export function encode(message: Message): Uint8Array {
  return encodeBody(message, message.version, message.xid);
}
