import assert from 'node:assert/strict';
import {
  DecodeError,
  decode,
  decodeMultipart,
  describeError,
  EncodeError,
  encode,
  type Flow,
  flowKey,
  forEachFlowEntry,
  formatFlow,
  formatGroup,
  formatMeter,
  groupKey,
  instructionsKey,
  isVersion,
  type Message,
  messageType,
  meterKey,
  multipartKind,
  packetInDataOffset,
  packetInPort,
  UnsupportedError,
  type Version,
} from '@weir/openflow';
import { sampleBytes } from '@weir/openflow/samples';
import { corpusMessages, needs } from '@weir/testkit';
import type { Target } from '../target.ts';

function corpus(): Uint8Array[] {
  return needs('corpus') ? [] : corpusMessages().map(({ hex }) => Uint8Array.fromHex(hex));
}

/** Runs `step` and returns undefined if it ends in one of the given errors. */
function unless<T>(errors: (new (...args: never[]) => Error)[], step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (errors.some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}

function useFlow(flow: Flow, version: Version): void {
  formatFlow(flow);
  flowKey(flow, version);
  instructionsKey(flow.instructions, version);
}

/** Whatever a switch can make the decoder return must have a name, a text and a key: these may not throw at all. */
function use(message: Message): void {
  if (message.type === 'error') describeError(message);
  if (message.type === 'flowMod') useFlow(message, message.version);
  if (message.type === 'groupMod') assert.ok(formatGroup(message) && groupKey(message));
  if (message.type === 'meterMod') assert.ok(formatMeter(message) && meterKey(message));
  if (message.type === 'multipartReply' && message.kind === 'flow') {
    for (const entry of message.entries) useFlow(entry, message.version);
  }
}

/** The framer delivers only messages whose length is right, so all inputs get one but those whose xid ends in 0xff. */
function isFramed(input: Uint8Array): boolean {
  return input.length >= 8 && input[7] !== 0xff;
}

/** The readers that work on raw bytes, which see a message before the decoder does. */
function peek(input: Uint8Array): void {
  const version = input[0];
  if (!isFramed(input) || !isVersion(version)) return;
  const type = messageType(version, input[1]);
  if (type === 'packetIn') {
    packetInPort(version, input, 0);
    assert.ok(packetInDataOffset(version, input, 0) <= input.length);
  } else if (type === 'multipartReply' && multipartKind(version, input[9]) === 'flow') {
    forEachFlowEntry(input, (offset, length) => assert.ok(offset + length <= input.length));
    decodeMultipart(input);
  }
}

export default {
  seeds: () => [...sampleBytes(), ...corpus()],
  repair(input): void {
    if (isFramed(input)) input.set([input.length >> 8, input.length], 2);
  },
  run(input): void {
    unless([DecodeError], () => peek(input));
    const message = decode(input);
    use(message);
    // A decoded string may be too long again once its invalid bytes have been replaced.
    const again = unless([EncodeError, UnsupportedError], () => encode(message));
    if (again === undefined) return;
    assert.ok(again.length <= input.length + 8, 'a message grew');
    assert.equal(Buffer.compare(encode(decode(again)), again), 0, 'a second round trip changed the bytes');
  },
  isRefusal: (error) => error instanceof DecodeError,
} satisfies Target;
