import type { Action, OpaqueAction } from '../model/actions.ts';
import { PORT, TABLE } from '../model/constants.ts';
import type { ActionContext } from '../text/context.ts';
import { formatSubfield } from '../text/fields.ts';
import { toHex } from '../text/plain.ts';
import {
  commas,
  formatBytes,
  formatPort,
  hex,
  parseBetween,
  parseBytes,
  parseChoice,
  parseNumber,
  parseShortPort,
  parseTable,
} from '../text/scalars.ts';
import { readOptions, type Span } from '../text/span.ts';
import { type Layout, pad, rest, shortPort, struct, u8, u16, u32 } from '../wire/layout.ts';
import { paddingOf } from '../wire/reader.ts';
import { type ActionOf, type ActionRows, type Body, bareNicira, marked, nicira } from './row.ts';
import { checked, parseResultBit, readHeader, writeHeader } from './subfields.ts';

const MAX_CLAUSES = 64;

const portAndTable: Layout<{ port: number; tableId?: number }> = {
  read: (r, version) => ({ port: shortPort.read(r, version), tableId: r.u8() }),
  write(w, { port, tableId = TABLE.ALL }, version) {
    shortPort.write(w, port, version, 'port');
    w.u8(tableId, 'tableId');
  },
};

function readResubmit(argument: Span, { ports }: ActionContext): Action {
  const [port, table, conntrack, extra] = argument.positional();
  extra?.fail('resubmit takes a port, a table and "ct" at most');
  const action: ActionOf<'resubmit'> = {
    type: 'resubmit',
    port: port.text ? parseShortPort(port, ports) : PORT.IN_PORT,
  };
  if (table?.text) action.tableId = parseTable(table);
  else if (action.port === PORT.IN_PORT) argument.fail('resubmit needs a port or a table, as in resubmit(,1)');
  if (conntrack?.text && parseChoice(conntrack, ['ct'], 'the third argument of resubmit') === 0)
    action.conntrack = true;
  return action;
}

function printResubmit({ port, tableId = TABLE.ALL, conntrack }: ActionOf<'resubmit'>): string {
  if (tableId === TABLE.ALL && !conntrack) return `resubmit:${formatPort(port)}`;
  const where = `${port === PORT.IN_PORT ? '' : formatPort(port)},${tableId === TABLE.ALL ? '' : tableId}`;
  return `resubmit(${where}${conntrack ? ',ct' : ''})`;
}

/** The wire counts clauses from 0. */
const clause: Layout<number> = { read: (r) => r.u8() + 1, write: (w, value, _, name) => w.u8(value - 1, name) };

function readConjunction(argument: Span): Action {
  const [id, fraction, extra] = argument.positional();
  const [part, whole] = fraction?.cut('/') ?? [];
  if (part === undefined || whole === undefined || extra)
    return argument.fail('conjunction is written as in conjunction(7,1/2)');
  const clauses = parseBetween(whole.trim(), 2, MAX_CLAUSES, 'the number of clauses');
  return {
    type: 'conjunction',
    id: parseNumber(id, 32, 'the id of a conjunction'),
    clause: parseBetween(part.trim(), 1, clauses, 'the clause'),
    clauses,
  };
}

const checkPktLarger: Body<'checkPktLarger'> = {
  read: (r) => ({ length: r.u16(), destination: { offset: r.u16(), ...readHeader(r), bits: 1 } }),
  write(w, { length, destination }) {
    w.u16(length, 'length');
    w.u16(checked(destination, 'destination').offset);
    writeHeader(w, destination);
  },
};

/** `header` is the number of bytes that precede the data in the action. */
function padded(data: Uint8Array, header: number): Uint8Array {
  const whole = new Uint8Array(data.length + paddingOf(header + data.length));
  whole.set(data);
  return whole;
}

export function readOpaque(type: OpaqueAction['type'], argument: Span): OpaqueAction {
  const [id, bytes, extra] = argument.positional();
  if (bytes === undefined || extra) argument.fail(`this takes a number and hex data, as in ${type}(0x1234,0x00000000)`);
  const data = parseBytes(bytes, type);
  if (type === 'unknown') return { type, code: parseNumber(id, 16, 'the type'), data: padded(data, 4) };
  return { type, experimenter: parseNumber(id, 32, 'the experimenter'), data: padded(data, 8) };
}

export function printOpaque(action: OpaqueAction, word: string): string {
  return `${word}(${action.type === 'unknown' ? action.code : hex(action.experimenter)},0x${toHex(action.data)})`;
}

type Types =
  | 'resubmit'
  | 'clone'
  | 'conjunction'
  | 'checkPktLarger'
  | 'finTimeout'
  | 'note'
  | 'exit'
  | 'popQueue'
  | 'debugSlow'
  | 'debugRecirc'
  | OpaqueAction['type'];

/** The actions that steer the pipeline, and those kept as bytes. `nested` is the layout of the actions in `clone`. */
export function controlRows(nested: Layout<Action[]>): ActionRows<Types> {
  return {
    resubmit: {
      wire: [
        nicira(44, marked(portAndTable, { conntrack: true }), ({ conntrack }) => conntrack === true),
        nicira(1, struct({ port: shortPort }), ({ tableId }) => tableId === undefined),
        nicira(14, portAndTable),
      ],
      print: printResubmit,
      read: { resubmit: readResubmit },
    },
    clone: {
      wire: [nicira(42, struct({ _: pad(6), actions: nested }))],
      print: ({ actions }, list) => `clone(${list(actions)})`,
      read: { clone: (argument, context) => ({ type: 'clone', actions: context.nested(argument, 'clone') }) },
    },
    conjunction: {
      wire: [nicira(34, struct({ clause, clauses: u8, id: u32 }))],
      print: ({ id, clause, clauses }) => `conjunction(${id},${clause}/${clauses})`,
      read: { conjunction: readConjunction },
    },
    checkPktLarger: {
      wire: [nicira(49, checkPktLarger)],
      print: ({ length, destination }) => `check_pkt_larger(${length})->${formatSubfield(destination)}`,
      read: {
        check_pkt_larger: (length, _, { target }) => ({
          type: 'checkPktLarger',
          length: parseNumber(length, 16, 'check_pkt_larger'),
          destination: parseResultBit(target ?? length.fail('a bit is missing, as in check_pkt_larger(1500)->reg0[0]')),
        }),
      },
    },
    finTimeout: {
      wire: [nicira(19, struct({ idleTimeout: u16, hardTimeout: u16 }))],
      print: ({ idleTimeout: idle, hardTimeout: hard }) =>
        `fin_timeout(${commas(idle > 0 && `idle_timeout=${idle}`, hard > 0 && `hard_timeout=${hard}`)})`,
      read: {
        fin_timeout(argument) {
          const action: ActionOf<'finTimeout'> = { type: 'finTimeout', idleTimeout: 0, hardTimeout: 0 };
          readOptions(argument, 'fin_timeout', {
            idle_timeout: (value) => (action.idleTimeout = parseNumber(value, 16, 'idle_timeout')),
            hard_timeout: (value) => (action.hardTimeout = parseNumber(value, 16, 'hard_timeout')),
          });
          return action;
        },
      },
    },
    note: {
      wire: [nicira(8, struct({ data: rest }))],
      print: ({ data }) => `note:${formatBytes(data)}`,
      read: { note: (bytes) => ({ type: 'note', data: padded(parseBytes(bytes, 'note'), 10) }) },
    },
    exit: bareNicira('exit', 'exit', 17),
    popQueue: bareNicira('popQueue', 'pop_queue', 5),
    debugSlow: bareNicira('debugSlow', 'debug_slow', 254),
    debugRecirc: bareNicira('debugRecirc', 'debug_recirc', 255),
    experimenter: {
      wire: [],
      print: (action) => printOpaque(action, 'experimenter'),
      read: { experimenter: (argument) => readOpaque('experimenter', argument) },
    },
    unknown: {
      wire: [],
      print: (action) => printOpaque(action, 'unknown'),
      read: { unknown: (argument) => readOpaque('unknown', argument) },
    },
  };
}
