import { DecodeError, EncodeError, UnsupportedError } from '../errors.ts';
import type { Action } from '../model/actions.ts';
import { EXPERIMENTER, type Version } from '../model/constants.ts';
import { checkList, type Layout, port } from '../wire/layout.ts';
import { paddingOf, Reader } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { niciraRows } from './nicira.ts';
import { ACTION_ROWS, type ActionRow, inVersion, isOutOfRange } from './standard.ts';

const EXPERIMENTER_ACTION = 0xffff;

/** Conntrack holds actions but not another conntrack, which also bounds the recursion. */
const nestedActions: Layout<Action[]> = {
  read: (reader, version) => readActions(reader, version, true),
  write(writer, actions, version) {
    checkList(actions, 'actions');
    if (actions.some(({ type }) => type === 'conntrack'))
      throw new EncodeError('actions', 'of conntrack cannot hold conntrack');
    writeActions(writer, actions, version);
  },
};

const NICIRA_ROWS = niciraRows(nestedActions);
const niciraBySubtype = new Map(NICIRA_ROWS.map((row) => [row.subtype, row]));
const niciraByType = Map.groupBy(NICIRA_ROWS, ({ type }): string => type);

function indexRows(version: Version): { byCode: ActionRow[]; byName: Map<string, ActionRow> } {
  const byCode: ActionRow[] = [];
  const byName = new Map<string, ActionRow>();
  for (const row of ACTION_ROWS) {
    const code = row.codes[version];
    if (code === undefined) continue;
    byCode[code] = row;
    byName.set(row.field ?? row.type, row);
  }
  return { byCode, byName };
}

const INDEX = { 1: indexRows(1), 4: indexRows(4) };
const proof = new Writer();

/** A Nicira action counts as understood only if it encodes back to the same bytes; any other stays opaque. */
function readNicira(
  source: Uint8Array,
  start: number,
  end: number,
  version: Version,
  nested: boolean,
): Action | undefined {
  const reader = new Reader(source, start + 8, end);
  const row = reader.remaining > 0 ? niciraBySubtype.get(reader.u16()) : undefined;
  if (row === undefined || (nested && row.type === 'conntrack')) return undefined;
  try {
    const action = { type: row.type, ...row.body.read(reader, version) } as Action;
    proof.reset();
    writeAction(proof, action, version);
    return proof.buffer.compare(source, start, end, 0, proof.length) === 0 ? action : undefined;
  } catch (error) {
    if (error instanceof DecodeError || error instanceof EncodeError) return undefined;
    throw error;
  }
}

function readAction(reader: Reader, version: Version, nested: boolean): Action {
  const start = reader.offset;
  const code = reader.u16();
  const length = reader.u16();
  if (paddingOf(length) > 0) throw new DecodeError(`action has length ${length}, which is no multiple of 8`);
  const outer = reader.enter('action', length, 4);
  const row = INDEX[version].byCode[code];
  let action: Action | undefined;
  if (code === 0) {
    // Nearly every flow has an output, and a literal is several times quicker than a spread.
    action = { type: 'output', port: port.read(reader, version), maxLength: reader.u16() };
  } else if (row !== undefined) {
    action = { type: row.type, ...row.body.read(reader, version) } as Action;
    if (isOutOfRange(action)) {
      reader.offset = start + 4;
      action = { type: 'unknown', code, data: reader.rest() };
    }
  } else if (code === EXPERIMENTER_ACTION) {
    const experimenter = reader.u32();
    if (experimenter === EXPERIMENTER.NICIRA) action = readNicira(reader.source, start, reader.end, version, nested);
    if (action === undefined) action = { type: 'experimenter', experimenter, data: reader.rest() };
    reader.offset = reader.end;
  } else {
    action = { type: 'unknown', code, data: reader.rest() };
  }
  reader.skip(paddingOf(reader.offset - start));
  reader.leave('action', outer);
  return action;
}

/** Reads actions up to the reader's end. */
export function readActions(reader: Reader, version: Version, nested = false): Action[] {
  const actions: Action[] = [];
  while (reader.offset < reader.end) actions.push(readAction(reader, version, nested));
  return actions;
}

function writeExperimenterHeader(writer: Writer, experimenter: number): void {
  writer.u32(0xffff0000);
  writer.u32(experimenter, 'experimenter');
}

function writeExtension(writer: Writer, action: Action, version: Version): void {
  if (action.type === 'experimenter') {
    writeExperimenterHeader(writer, action.experimenter);
    writer.bytes(action.data);
    return;
  }
  if (action.type === 'unknown') {
    writer.u16(action.code, 'code');
    writer.reserve(2);
    writer.bytes(action.data);
    return;
  }
  const row = niciraByType.get(action.type)?.find(({ when }) => when?.(action) ?? true);
  if (row === undefined) {
    if (ACTION_ROWS.some(({ type }) => type === action.type))
      throw new UnsupportedError(version, `the action ${action.type}`);
    throw new EncodeError('action type', `${action.type} is unknown`);
  }
  writeExperimenterHeader(writer, EXPERIMENTER.NICIRA);
  writer.u16(row.subtype);
  row.body.write(writer, action, version, action.type);
}

export function writeAction(writer: Writer, given: Action, version: Version): void {
  const action = inVersion(given, version);
  const start = writer.length;
  const row = INDEX[version].byName.get(version === 1 && action.type === 'setField' ? action.field : action.type);
  if (row === undefined) {
    writeExtension(writer, action, version);
  } else {
    writer.u32((row.codes[version] as number) << 16);
    row.body.write(writer, action, version, action.type);
  }
  writer.align(start);
  writer.setU16(start + 2, writer.length - start, 'action length');
}

export function writeActions(writer: Writer, actions: Action[], version: Version): void {
  checkList(actions, 'actions');
  for (const action of actions) writeAction(writer, action, version);
}

export const actionList: Layout<Action[]> = { read: readActions, write: writeActions };
