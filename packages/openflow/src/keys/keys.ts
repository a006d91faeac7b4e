import { writeActions } from '../actions/actions.ts';
import { inExecutionOrder, instruction, soleActionList } from '../actions/instructions.ts';
import { readFixedMatch, writeFixedMatch } from '../match/fixed.ts';
import { normalizeForEncoding } from '../match/normalize.ts';
import { writeField } from '../match/oxm.ts';
import { writeValue } from '../match/values.ts';
import { groupDescription } from '../messages/groups.ts';
import { meterConfig } from '../messages/meters.ts';
import type { Instruction } from '../model/actions.ts';
import { GROUP, METER_FLAG, PORT, type Version } from '../model/constants.ts';
import type { Flow, Group, Meter } from '../model/entries.ts';
import { type Field, fieldNamed } from '../model/fields.ts';
import type { FieldValue, KnownField } from '../model/match.ts';
import { Reader } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { coversOption, normalizeActionSet, normalizeActions } from './actions.ts';

// A key is the bytes of a normal form, one to a character. Keys are for comparing within one process, not for storing.

const key = new Writer();

function finishKey(): string {
  return key.buffer.toString('latin1', 0, key.length);
}

// Bytes that no field's index can be.
const MASKED = 0xfe;
const VENDOR = 0xff;

const HIGHEST_PRIORITY = 0xffff;

/** Open vSwitch stores the value of these fields as their mask too, whatever mask it was sent. */
const MASKED_BY_VALUE = new Set(
  ['tunErspanVer', 'tunErspanDir', 'tunErspanHwid', 'tunGtpuFlags', 'tunGtpuMsgtype'].map(fieldNamed),
);

/** The mask with which a switch lists a field. */
function listedMask(field: Field, { value, mask }: KnownField): FieldValue | undefined {
  if (field.experimenter && MASKED_BY_VALUE.has(field)) return value;
  return field.variable && coversOption(mask as bigint | undefined) ? undefined : mask;
}

/** Equal for two flows exactly when a switch holds them as one entry: the same table, priority and match. */
export function flowKey(flow: Pick<Flow, 'tableId' | 'priority' | 'match'>, version: Version): string {
  let match = normalizeForEncoding(flow.match, version);
  key.reset();
  if (version === 1) {
    // A 1.0 switch picks the table itself, and ranks a match without wildcards above all others whatever its priority.
    const exact = writeFixedMatch(key, { match }, true) === 0;
    match = readFixedMatch(new Reader(key.buffer)).match;
    key.reset();
    key.u16(exact ? HIGHEST_PRIORITY : flow.priority, 'priority');
  } else {
    key.u8(flow.tableId, 'tableId');
    key.u16(flow.priority, 'priority');
  }
  for (const entry of match) {
    if (entry.field === 'unknown') {
      key.u8(VENDOR);
      writeField(key, entry);
      continue;
    }
    const field = fieldNamed(entry.field);
    const mask = listedMask(field, entry);
    if (mask === 0) continue;
    if (mask !== undefined) key.u8(MASKED);
    key.u8(field.index);
    writeValue(key, field, entry.value, field.bits);
    if (mask !== undefined) writeValue(key, field, mask, field.bits);
  }
  return finishKey();
}

/** Undefined for an instruction that does nothing. */
function normalizeInstruction(entry: Instruction): Instruction | undefined {
  if (entry.type === 'writeMetadata')
    return entry.mask === 0n ? undefined : { ...entry, metadata: entry.metadata & entry.mask };
  if (entry.type !== 'applyActions' && entry.type !== 'writeActions') return entry;
  const actions = (entry.type === 'applyActions' ? normalizeActions : normalizeActionSet)(entry.actions, 4);
  return actions.length === 0 ? undefined : { type: entry.type, actions };
}

/** Equal for two lists of instructions that differ only in spelling. */
export function instructionsKey(instructions: Instruction[], version: Version): string {
  key.reset();
  if (version === 1) {
    writeActions(key, normalizeActions(soleActionList(instructions), 1), 1);
    return finishKey();
  }
  for (const entry of inExecutionOrder(instructions)) {
    const normal = normalizeInstruction(entry);
    if (normal !== undefined) instruction.write(key, normal, version, 'instructions');
  }
  return finishKey();
}

/** Equal for two groups with the same id and behaviour. Weights and watches count only in the types that use them. */
export function groupKey({ groupId, groupType, buckets }: Group): string {
  const plain = groupType === 'all' || groupType === 'indirect';
  const normal = buckets.map((bucket) => ({
    weight: plain || groupType === 'fastFailover' ? 0 : bucket.weight,
    watchPort: plain ? PORT.ANY : bucket.watchPort,
    watchGroup: plain ? GROUP.ANY : bucket.watchGroup,
    actions: normalizeActionSet(bucket.actions, 4),
  }));
  key.reset();
  groupDescription.write(key, { groupId, groupType, buckets: normal }, 4, 'group');
  return finishKey();
}

/** Equal for two meters with the same id and behaviour. Bands apply by rate, and burst sizes only with their flag. */
export function meterKey({ meterId, flags, bands }: Meter): string {
  // Open vSwitch takes a burst size of 0 to mean the rate, and reports that.
  const normal = bands.map((band) => ({
    ...band,
    burstSize: flags & METER_FLAG.BURST ? band.burstSize || band.rate : 0,
  }));
  key.reset();
  meterConfig.write(key, { meterId, flags, bands: normal.sort((a, b) => a.rate - b.rate) }, 4, 'meter');
  return finishKey();
}
