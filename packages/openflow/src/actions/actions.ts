import { DecodeError, EncodeError, UnsupportedError } from '../errors.ts';
import type { Action, ActionType, OpaqueAction } from '../model/actions.ts';
import type { Version } from '../model/constants.ts';
import { checkList, type Layout, port } from '../wire/layout.ts';
import { paddingOf, Reader } from '../wire/reader.ts';
import { Writer } from '../wire/writer.ts';
import { ASSIGNMENT_ROWS } from './assignments.ts';
import { conntrackRows } from './conntrack.ts';
import { controlRows } from './control.ts';
import { CONTROLLER_ROW } from './controller.ts';
import { ENCAPSULATION_ROWS } from './encapsulation.ts';
import { HASHING_ROWS } from './hashing.ts';
import { LEARN_ROW } from './learn.ts';
import { OUTPUT_ROWS } from './outputs.ts';
import type { ActionRow, ActionRows, Encoding } from './row.ts';
import { isOutOfRange, STANDARD_ROWS } from './standard.ts';
import { inVersion } from './versions.ts';

const EXPERIMENTER_ACTION = 0xffff;

/** How deep actions may lie within actions. The decoder leaves deeper ones as bytes. */
export const MAX_NESTING = 32;

let depth = 0;

function oneLevelDown<Result>(tooDeep: () => Error, work: () => Result): Result {
  if (depth === MAX_NESTING) throw tooDeep();
  depth++;
  try {
    return work();
  } finally {
    depth--;
  }
}

const TOO_DEEP = `are nested more than ${MAX_NESTING} deep`;

const nested: Layout<Action[]> = {
  read: (reader, version) =>
    oneLevelDown(
      () => new DecodeError(`actions ${TOO_DEEP}`),
      () => readActions(reader, version),
    ),
  write: (writer, actions, version) =>
    oneLevelDown(
      () => new EncodeError('actions', TOO_DEEP),
      () => writeActions(writer, actions, version),
    ),
};

/** Every action, with its forms on the wire and in notation. */
export const ACTIONS: Readonly<Record<ActionType, ActionRow>> = {
  ...OUTPUT_ROWS,
  ...STANDARD_ROWS,
  ...ASSIGNMENT_ROWS,
  ...controlRows(nested),
  ...conntrackRows(nested, toOpaque),
  ...ENCAPSULATION_ROWS,
  ...HASHING_ROWS,
  controller: CONTROLLER_ROW,
  learn: LEARN_ROW,
} satisfies ActionRows<ActionType>;

/** An encoding in one version. */
interface Form extends Pick<Encoding, 'experimenter' | 'body' | 'when'> {
  type: ActionType;
  code: number;
  paddedWrongly: boolean;
}

interface Forms {
  byType: Map<string, Form[]>;
  byCode: Form[];
  /** By experimenter id, then subtype. */
  extensions: Map<number, Form[]>;
}

function formsIn(version: Version): Forms {
  const forms: Forms = { byType: new Map(), byCode: [], extensions: new Map() };
  for (const [type, { wire }] of Object.entries(ACTIONS)) {
    for (const { codes, experimenter, body, when, paddedWronglyIn } of wire) {
      const code = codes[version];
      if (code === undefined) continue;
      const form: Form = {
        type: type as ActionType,
        code,
        experimenter,
        body,
        when,
        paddedWrongly: paddedWronglyIn === version,
      };
      forms.byType.getOrInsert(type, []).push(form);
      (experimenter === undefined ? forms.byCode : forms.extensions.getOrInsert(experimenter, []))[code] = form;
    }
  }
  return forms;
}

const FORMS = { 1: formsIn(1), 4: formsIn(4) };
const proof = new Writer();
/** Counts the actions read whose padding may have been wrong, since an action that holds one has other bytes too. */
let doubtfulPaddings = 0;

/** A vendor's action counts as understood only if it encodes back to the same bytes; any other stays opaque. */
function readExtension(experimenter: number, outer: Reader, start: number, version: Version): Action | undefined {
  const { source, end } = outer;
  const reader = new Reader(source, start + 8, end);
  const form = reader.remaining > 0 ? FORMS[version].extensions.get(experimenter)?.[reader.u16()] : undefined;
  if (form === undefined) return undefined;
  const before = doubtfulPaddings;
  if (form.paddedWrongly) doubtfulPaddings++;
  try {
    const action = { type: form.type, ...form.body.read(reader, version) } as Action;
    proof.reset();
    writeAction(proof, action, version);
    if (doubtfulPaddings > before) return proof.length <= end - start ? action : undefined;
    return proof.buffer.compare(source, start, end, 0, proof.length) === 0 ? action : undefined;
  } catch (error) {
    if (error instanceof DecodeError || error instanceof EncodeError) return undefined;
    throw error;
  }
}

function readAction(reader: Reader, version: Version): Action {
  const start = reader.offset;
  const code = reader.u16();
  const length = reader.u16();
  if (paddingOf(length) > 0) throw new DecodeError(`action has length ${length}, which is no multiple of 8`);
  const outer = reader.enter('action', length, 4);
  const form = FORMS[version].byCode[code];
  let action: Action;
  if (code === 0) {
    // Nearly every flow has an output, and a literal is several times quicker than a spread.
    action = { type: 'output', port: port.read(reader, version), maxLength: reader.u16() };
  } else if (form !== undefined) {
    action = { type: form.type, ...form.body.read(reader, version) } as Action;
    if (isOutOfRange(action)) {
      reader.offset = start + 4;
      action = { type: 'unknown', code, data: reader.rest() };
    }
  } else if (code === EXPERIMENTER_ACTION) {
    const experimenter = reader.u32();
    action = readExtension(experimenter, reader, start, version) ?? {
      type: 'experimenter',
      experimenter,
      data: reader.rest(),
    };
    reader.offset = reader.end;
  } else {
    action = { type: 'unknown', code, data: reader.rest() };
  }
  reader.skip(paddingOf(reader.offset - start));
  reader.leave('action', outer);
  return action;
}

/** Reads actions up to the reader's end. */
export function readActions(reader: Reader, version: Version): Action[] {
  const actions: Action[] = [];
  while (reader.offset < reader.end) actions.push(readAction(reader, version));
  return actions;
}

function writeExperimenterHeader(writer: Writer, experimenter: number): void {
  writer.u32(0xffff0000);
  writer.u32(experimenter, 'experimenter');
}

function formOf(action: Action, version: Version): Form | undefined {
  const forms = FORMS[version].byType.get(action.type);
  return forms?.[0].when === undefined ? forms?.[0] : forms.find(({ when }) => when?.(action) ?? true);
}

function writeOpaque(writer: Writer, action: Action, version: Version): void {
  if (action.type === 'experimenter') {
    writeExperimenterHeader(writer, action.experimenter);
  } else if (action.type === 'unknown') {
    writer.u16(action.code, 'code');
    writer.reserve(2);
  } else if (Object.hasOwn(ACTIONS, action.type)) {
    throw new UnsupportedError(version, `the action ${action.type}`);
  } else {
    throw new EncodeError('action type', `${action.type} is unknown`);
  }
  writer.bytes(action.data);
}

export function writeAction(writer: Writer, given: Action, version: Version): void {
  const action = inVersion(given, version);
  const start = writer.length;
  const form = formOf(action, version);
  if (form === undefined) {
    writeOpaque(writer, action, version);
  } else {
    if (form.experimenter === undefined) {
      writer.u32(form.code << 16);
    } else {
      writeExperimenterHeader(writer, form.experimenter);
      writer.u16(form.code);
    }
    form.body.write(writer, action, version, action.type);
  }
  writer.align(start);
  writer.setU16(start + 2, writer.length - start, 'action length');
}

export function writeActions(writer: Writer, actions: Action[], version: Version): void {
  checkList(actions, 'actions');
  for (const action of actions) writeAction(writer, action, version);
}

export const actionList: Layout<Action[]> = { read: readActions, write: writeActions };

function encodeAction(action: Action, version: Version): Reader {
  const writer = new Writer(64);
  writeAction(writer, action, version);
  return new Reader(writer.view());
}

/** What the decoder makes of an action that was given as bytes. */
export function fromOpaque(action: OpaqueAction, version: Version): Action {
  try {
    return readAction(encodeAction(action, version), version);
  } catch (error) {
    if (error instanceof DecodeError) return action;
    throw error;
  }
}

/** Any action as its bytes. */
export function toOpaque(action: Action, version: Version): OpaqueAction {
  const reader = encodeAction(action, version);
  const code = reader.u32() >>> 16;
  if (code !== EXPERIMENTER_ACTION) return { type: 'unknown', code, data: reader.rest() };
  return { type: 'experimenter', experimenter: reader.u32(), data: reader.rest() };
}
