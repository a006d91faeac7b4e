import { type Flow, instructionsKey, TRAITS, type Version, Writer } from '@weir/openflow';
import { StringMap } from '@weir/openflow/string-map';

// A flow's content is all that a dump shows of it beyond its identity, as one flat string:
// cookie (8 bytes), idle timeout (2), hard timeout (2), flags (1), normalised instructions.
const COOKIE_LENGTH = 8;
const IDLE_TIMEOUT = 8;
const HARD_TIMEOUT = 10;
const FLAGS = 12;
const INSTRUCTIONS = 13;

/** Large tables repeat a few contents many times, so recent ones share their memory. */
const SHARED_CONTENTS = 4096;
let shared = new StringMap<string>();
const scratch = new Writer();

export function flowContent(flow: Flow, version: Version): string {
  const instructions = instructionsKey(flow.instructions, version);
  scratch.reset();
  scratch.u64(flow.cookie);
  scratch.u16(flow.idleTimeout);
  scratch.u16(flow.hardTimeout);
  scratch.u8(flow.flags & TRAITS[version].listedFlowFlags);
  for (let at = 0; at < instructions.length; at++) scratch.u8(instructions.charCodeAt(at));
  const content = scratch.buffer.toString('latin1', 0, scratch.length);
  if (shared.size === SHARED_CONTENTS) shared = new StringMap();
  return shared.getOrInsert(content, content);
}

export function cookieOf(content: string): bigint {
  return Buffer.from(content.slice(0, COOKIE_LENGTH), 'latin1').readBigUInt64BE();
}

export function sameCookie(a: string, b: string): boolean {
  return a === b || a.slice(0, COOKIE_LENGTH) === b.slice(0, COOKIE_LENGTH);
}

/** Whether two flows have the same cookie and timeouts. */
export function sameSettings(a: string, b: string): boolean {
  return a === b || a.slice(0, FLAGS) === b.slice(0, FLAGS);
}

export function sameInstructions(a: string, b: string): boolean {
  return a.slice(INSTRUCTIONS) === b.slice(INSTRUCTIONS);
}

/** How long the flow can stay at most, in milliseconds. */
export function longestLife(content: string): number {
  return timeout(content, HARD_TIMEOUT);
}

/** How long the flow stays at least, in milliseconds. */
export function shortestLife(content: string): number {
  return Math.min(timeout(content, IDLE_TIMEOUT), timeout(content, HARD_TIMEOUT));
}

function timeout(content: string, offset: number): number {
  const seconds = (content.charCodeAt(offset) << 8) | content.charCodeAt(offset + 1);
  return seconds === 0 ? Number.POSITIVE_INFINITY : seconds * 1000;
}
