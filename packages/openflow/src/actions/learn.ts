import { DecodeError } from '../errors.ts';
import { checkNumber, fieldFromBigInt, ones, readBigInt, writeBigInt } from '../match/values.ts';
import type { LearnAction, LearnSpec, Subfield } from '../model/actions.ts';
import { DEFAULT_PRIORITY, LEARN_FLAG } from '../model/constants.ts';
import { FIELDS, fieldNamed } from '../model/fields.ts';
import type { ActionContext } from '../text/context.ts';
import {
  FIELD_WORDS,
  formatSubfield,
  formatValue,
  isSubfield,
  parseDestination,
  parseSubfield,
  parseValue,
} from '../text/fields.ts';
import { bitNames, commas, hex, isInteger, parseBigInt, parseNumber, parseTable } from '../text/scalars.ts';
import { flag, type Item, type Span } from '../text/span.ts';
import { checkList, type Layout, pad, struct, u8, u16, u64 } from '../wire/layout.ts';
import { u16At } from '../wire/reader.ts';
import { arrow } from './assignments.ts';
import { type ActionRow, type Body, nicira } from './row.ts';
import { checked, checkSameWidth, parseResultBit, readHeader, withShortHeader, writeHeader } from './subfields.ts';

const SPEC_TYPES = ['match', 'load', 'output'] as const;
const IMMEDIATE = 1 << 13;
/** The flag that says on the wire that the action has a `result`. */
const WRITE_RESULT = 4;
const DEFAULT_TABLE = 1;
const immediateSize = (bits: number): number => Math.ceil(bits / 16) * 2;

const specs: Layout<LearnSpec[]> = {
  read(r) {
    const list: LearnSpec[] = [];
    while (r.remaining >= 2 && u16At(r.source, r.offset) !== 0) {
      const header = r.u16();
      const bits = header & 0x7ff;
      const type = SPEC_TYPES[(header >> 11) & 3];
      const place = (): Subfield => ({ ...readHeader(r), offset: r.u16(), bits });
      const source = header & IMMEDIATE ? readBigInt(r, immediateSize(bits)) : place();
      if (type === 'match' || type === 'load') list.push({ type, source, destination: place() });
      else if (type === 'output' && typeof source !== 'bigint') list.push({ type, source });
      else throw new DecodeError('a learn action has an unknown clause');
    }
    return list;
  },
  write(w, list) {
    const writePlace = (place: Subfield, name: string): void => {
      writeHeader(w, checked(place, name));
      w.u16(place.offset);
    };
    checkList(list, 'specs');
    for (const spec of list) {
      const { source } = spec;
      const target = spec.type === 'output' ? checked(spec.source, 'source') : checked(spec.destination, 'destination');
      const type = checkNumber(SPEC_TYPES.indexOf(spec.type), 2, 'learn clause type');
      w.u16((typeof source === 'bigint' ? IMMEDIATE : 0) | (type << 11) | target.bits);
      if (typeof source === 'bigint') {
        writeBigInt(w, source, immediateSize(target.bits), 'source', target.bits);
      } else {
        writePlace(source, 'source');
        checkSameWidth(source, target);
      }
      if (spec.type !== 'output') writePlace(target, 'destination');
    }
  },
};

const settings = {
  idleTimeout: u16,
  hardTimeout: u16,
  priority: u16,
  cookie: u64,
  flags: u16,
  tableId: u8,
  _: pad(1),
  finIdleTimeout: u16,
  finHardTimeout: u16,
};
const head = struct(settings);

/** The form that has a limit and a result. */
const extended: Body<'learn'> = {
  read(r, version) {
    const action = { ...head.read(r, version), limit: r.u32() };
    const offset = r.u32() >>> 16;
    const result = action.flags & WRITE_RESULT ? { ...readHeader(r), offset, bits: 1 } : undefined;
    return { ...action, flags: action.flags & ~WRITE_RESULT, ...(result && { result }), specs: specs.read(r, version) };
  },
  write(w, action, version, name) {
    const { flags, limit = 0, result } = action;
    head.write(w, { ...action, flags: result ? flags | WRITE_RESULT : flags }, version, name);
    w.u32(limit, 'limit');
    w.u16(result ? checked(result, 'result').offset : 0);
    w.u16(0);
    if (result) writeHeader(w, result);
    specs.write(w, action.specs, version, 'specs');
  },
};

function isWhole({ field, offset, bits }: Subfield): boolean {
  return offset === 0 && bits === FIELDS[field].width;
}

function printSpec(spec: LearnSpec): string {
  const source = typeof spec.source === 'bigint' ? hex(spec.source) : formatSubfield(spec.source);
  if (spec.type === 'output') return `output:${source}`;
  const destination = formatSubfield(spec.destination);
  if (spec.type === 'load') return `load:${source}->${destination}`;
  if (typeof spec.source !== 'bigint' || !isWhole(spec.destination)) {
    return source === destination ? source : `${destination}=${source}`;
  }
  // ovs-ofctl reads the value of a whole field in that field's style.
  const { field } = spec.destination;
  return `${destination.slice(0, -2)}=${formatValue(field, fieldFromBigInt(field, spec.source))}`;
}

function print(action: LearnAction): string {
  const options = commas(
    `table=${action.tableId}`,
    action.idleTimeout > 0 && `idle_timeout=${action.idleTimeout}`,
    action.hardTimeout > 0 && `hard_timeout=${action.hardTimeout}`,
    action.finIdleTimeout > 0 && `fin_idle_timeout=${action.finIdleTimeout}`,
    action.finHardTimeout > 0 && `fin_hard_timeout=${action.finHardTimeout}`,
    action.priority !== DEFAULT_PRIORITY && `priority=${action.priority}`,
    bitNames(action.flags, ['send_flow_rem', 'delete_learned']),
    action.cookie !== 0n && `cookie=${hex(action.cookie)}`,
    Boolean(action.limit) && `limit=${action.limit}`,
    action.result && `result_dst=${formatSubfield(action.result)}`,
    action.specs.map(printSpec),
  );
  return `learn(${options})`;
}

/** A field of the same width as `destination`, or a value for it. */
function readSource(text: Span, destination: Subfield, { ports }: ActionContext): Subfield | bigint {
  if (isSubfield(text) || text.text.endsWith(']')) {
    const source = withShortHeader(parseSubfield(text), text);
    return source.bits === destination.bits
      ? source
      : text.fail(`${source.bits} bits cannot go into ${destination.bits}`);
  }
  const field = fieldNamed(destination.field);
  if (!isWhole(destination) || (isInteger(text) && field.style !== 'port')) {
    return parseBigInt(text, destination.bits, formatSubfield(destination));
  }
  const { value, mask } = parseValue(field, text, ports);
  if (mask !== undefined && mask !== ones(field.bits))
    text.fail('learn takes no mask; name the bits, as in reg0[0..7]=1');
  return value & ones(destination.bits);
}

function readSpec({ key, value }: Item, context: ActionContext): LearnSpec {
  if (key.text === 'output') return { type: 'output', source: withShortHeader(parseSubfield(value), value) };
  if (key.text === 'load') {
    const [source, name] = arrow(value, 'load:1->reg0[]');
    const destination = withShortHeader(parseDestination(name), name);
    return { type: 'load', source: readSource(source, destination, context), destination };
  }
  const destination = withShortHeader(parseSubfield(key), key);
  return {
    type: 'match',
    source: value.text === '' ? destination : readSource(value, destination, context),
    destination,
  };
}

function read(argument: Span, context: ActionContext): LearnAction {
  const action: LearnAction = {
    type: 'learn',
    idleTimeout: 0,
    hardTimeout: 0,
    priority: DEFAULT_PRIORITY,
    cookie: 0n,
    flags: 0,
    tableId: DEFAULT_TABLE,
    finIdleTimeout: 0,
    finHardTimeout: 0,
    specs: [],
  };
  const options: Record<string, (value: Span, word: string) => unknown> = {
    table: (value) => (action.tableId = parseTable(value)),
    priority: (value, word) => (action.priority = parseNumber(value, 16, word)),
    idle_timeout: (value, word) => (action.idleTimeout = parseNumber(value, 16, word)),
    hard_timeout: (value, word) => (action.hardTimeout = parseNumber(value, 16, word)),
    fin_idle_timeout: (value, word) => (action.finIdleTimeout = parseNumber(value, 16, word)),
    fin_hard_timeout: (value, word) => (action.finHardTimeout = parseNumber(value, 16, word)),
    cookie: (value, word) => (action.cookie = parseBigInt(value, 64, word)),
    send_flow_rem: (value, word) => (action.flags |= flag(value, word, LEARN_FLAG.SEND_FLOW_REM)),
    delete_learned: (value, word) => (action.flags |= flag(value, word, LEARN_FLAG.DELETE_LEARNED)),
    limit: (value, word) => (action.limit = parseNumber(value, 32, word)),
    result_dst: (value) => (action.result = parseResultBit(value)),
  };
  for (const item of argument.items()) {
    const { key, value, target } = item;
    target?.fail(`${key.text} takes no "->"`);
    if (Object.hasOwn(options, key.text)) options[key.text](value, key.text);
    else if (/^(?:load|output)$|\[/.test(key.text) || isSubfield(key)) action.specs.push(readSpec(item, context));
    else
      key.fail(`${key.quoted} is neither an option of learn nor a field`, [
        ...Object.keys(options),
        'load',
        'output',
        ...FIELD_WORDS,
      ]);
  }
  return action;
}

export const LEARN_ROW: ActionRow<'learn'> = {
  wire: [
    nicira(45, extended, ({ limit, result }) => limit !== undefined || result !== undefined),
    nicira(16, struct({ ...settings, specs })),
  ],
  print,
  read: { learn: read },
};
