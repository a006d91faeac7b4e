import { ACTIONS, MAX_NESTING } from '../actions/actions.ts';
import { readOpaque } from '../actions/control.ts';
import { outputTo } from '../actions/outputs.ts';
import { lackOfAction, noteHeaders, writtenField } from '../actions/prerequisites.ts';
import type { ReadAction } from '../actions/row.ts';
import { describeLack, knownHeaders } from '../match/prerequisites.ts';
import type { Action, Instruction } from '../model/actions.ts';
import { ALL_ONES_64, MAX_MESSAGE_LENGTH, METER, PORT } from '../model/constants.ts';
import { FIELDS } from '../model/fields.ts';
import { TRAITS } from '../model/versions.ts';
import type { ActionContext, NotationOptions } from '../text/context.ts';
import { findPort, parseBetween, parseBigInt, parsePort, parseTable, portWords } from '../text/scalars.ts';
import { type Item, noValue, type Span } from '../text/span.ts';

/** No message has room for more, since an action takes at least 8 bytes. */
const MAX_ACTIONS = MAX_MESSAGE_LENGTH >> 3;

const READERS = new Map<string, ReadAction>(Object.values(ACTIONS).flatMap(({ read }) => Object.entries(read)));

type ReadInstruction = (argument: Span, reader: ActionReader) => Instruction;

/** In the order in which a switch runs them. Plain actions come between the first two. */
const INSTRUCTIONS = new Map<string, ReadInstruction>([
  ['meter', (id) => ({ type: 'meter', meterId: parseBetween(id, 1, METER.CONTROLLER, 'a meter') })],
  ['clear_actions', (value) => noValue(value, 'clear_actions') && { type: 'clearActions' }],
  ['write_actions', (list, reader) => ({ type: 'writeActions', actions: reader.actions(list.items()) })],
  [
    'write_metadata',
    (argument) => {
      const [value, mask] = argument.cut('/');
      const metadata = parseBigInt(value, 64, 'write_metadata');
      return { type: 'writeMetadata', metadata, mask: mask ? parseBigInt(mask, 64, 'the mask') : ALL_ONES_64 };
    },
  ],
  ['goto_table', (table) => ({ type: 'gotoTable', tableId: parseTable(table) })],
  ['experimenter_instruction', (argument) => readOpaque('experimenter', argument)],
  ['unknown_instruction', (argument) => readOpaque('unknown', argument)],
]);
const RANKS = new Map([...INSTRUCTIONS.keys()].map((word, index) => [word, index === 0 ? 0 : index + 1]));
const RANK_OF_ACTIONS = 1;

function isDrop(items: Item[]): boolean {
  const drop = items.find(({ key }) => key.text.toLowerCase() === 'drop');
  if (drop && items.length > 1)
    drop.key.fail('drop cannot go with other actions; a packet that no action outputs is dropped');
  return drop !== undefined && noValue(drop.value, 'drop');
}

function belongsInConntrack(action: Action): boolean {
  const field = writtenField(action);
  return action.type === 'nat' || field === 'ctMark' || field === 'ctLabel';
}

/** Reads the actions of one flow or group in order, following what each does to the packet's headers. */
export class ActionReader {
  readonly #context: ActionContext;
  readonly #checks: boolean;
  #depth = 0;
  #count = 0;

  constructor(options: NotationOptions, match = options.match) {
    const { version = 4, ports, verbatim } = options;
    // Without a match, as in a group, the actions may meet any packet.
    this.#checks = match !== undefined && (options.checkPrerequisites ?? !verbatim);
    this.#context = {
      version,
      ports,
      verbatim,
      known: knownHeaders(match ?? []),
      nested: (list, owner) => this.#nested(list, owner === 'ct'),
    };
  }

  actions(items: Item[], inConntrack = false): Action[] {
    if (isDrop(items)) return [];
    const actions: Action[] = [];
    for (const item of items) this.#add(actions, item, inConntrack);
    return actions;
  }

  /** The actions of a bucket, which starts from the same packet as the buckets before it. */
  bucket(items: Item[]): Action[] {
    this.#context.known = knownHeaders([]);
    return this.actions(items);
  }

  /** `tableId` is that of the flow, if it is known. */
  instructions(items: Item[], tableId = -1): Instruction[] {
    if (isDrop(items)) return [];
    const instructions: Instruction[] = [];
    const actions: Action[] = [];
    let last: { rank: number; key: Span } | undefined;
    for (const item of items) {
      const { key, value } = item;
      const word = key.text.toLowerCase();
      const rank = RANKS.get(word) ?? RANK_OF_ACTIONS;
      const read = INSTRUCTIONS.get(word);
      if (read === undefined) this.#add(actions, item, false);
      if (last && rank < last.rank)
        key.fail(`${key.text} must come before ${last.key.text}, since a switch runs it first`);
      if (read && rank === last?.rank && !word.endsWith('_instruction')) key.fail(`${word} is given twice`);
      last = { rank, key };
      if (read === undefined) continue;
      item.target?.fail(`${word} takes no "->"`);
      const instruction = read(value, this);
      if (instruction.type === 'gotoTable' && instruction.tableId <= tableId) {
        value.fail(`goto_table leads only to a table after ${tableId}; resubmit(,${instruction.tableId}) leads to any`);
      }
      if (TRAITS[this.#context.version].pipeline) instructions.push(instruction);
      else if (instruction.type === 'gotoTable' && actions.at(-1)?.type === 'setMetadata') {
        key.fail(`on OpenFlow 1.0 ${word} is an action, and Open vSwitch takes none after write_metadata`);
      } else actions.push(asAction(instruction) ?? key.fail(`OpenFlow 1.0 has no ${word}`));
    }
    const conjunction = items.find(({ key }) => key.text.toLowerCase() === 'conjunction');
    if (
      conjunction &&
      (instructions.length > 0 || actions.some(({ type }) => type !== 'conjunction' && type !== 'note'))
    ) {
      conjunction.key.fail('conjunction can go only with other conjunctions and with notes');
    }
    if (actions.length > 0)
      instructions.splice(instructions[0]?.type === 'meter' ? 1 : 0, 0, { type: 'applyActions', actions });
    return instructions;
  }

  #nested(list: Span, inConntrack: boolean): Action[] {
    if (++this.#depth > MAX_NESTING) list.fail(`actions are nested more than ${MAX_NESTING} deep`);
    const actions = this.actions(list.items(), inConntrack);
    this.#depth--;
    return actions;
  }

  #add(actions: Action[], item: Item, inConntrack: boolean): void {
    const { key } = item;
    const read = this.#read(item);
    for (const action of Array.isArray(read) ? read : [read]) {
      if (++this.#count > MAX_ACTIONS) key.fail(`an entry has at most ${MAX_ACTIONS} actions`);
      const misplaced = belongsInConntrack(action) !== inConntrack;
      if ((misplaced && !this.#context.verbatim) || (inConntrack && action.type === 'conntrack')) {
        key.fail(
          inConntrack
            ? 'exec can only set ct_mark and ct_label'
            : 'nat, and setting ct_mark or ct_label, belong in ct(commit,exec(...))',
        );
      }
      if (this.#checks) this.#check(action, key);
      noteHeaders(action, this.#context.known);
      actions.push(action);
    }
  }

  #check(action: Action, key: Span): void {
    const { known, version } = this.#context;
    const lack = lackOfAction(action, known, version);
    if (lack !== undefined) {
      const subject =
        lack.field && !key.text.startsWith('mod_') ? `${key.text} with ${FIELDS[lack.field].text}` : key.text;
      key.fail(describeLack(subject, lack.needs, known) + (lack.needs === 'vlan' ? ', or a push_vlan before it' : ''));
    }
    if (action.type === 'conntrack') for (const inner of action.actions) this.#check(inner, key);
  }

  #read(item: Item): Action | Action[] {
    const { key, value, target } = item;
    const word = key.text.toLowerCase();
    const { ports } = this.#context;
    if (word !== 'check_pkt_larger') target?.fail(`${key.quoted} takes no "->" after its parenthesis`);
    const read = READERS.get(word);
    if (read !== undefined) return read(value, this.#context, item);
    const instruction = INSTRUCTIONS.get(word);
    if (instruction !== undefined) {
      const action =
        word === 'write_metadata' && !TRAITS[this.#context.version].pipeline && asAction(instruction(value, this));
      return action || key.fail(`${word} is an instruction, which cannot stand among these actions`);
    }
    if (word === 'apply_actions') key.fail('write the actions without apply_actions around them');
    const port = key.text.startsWith('"') ? parsePort(key, ports) : findPort(key, ports);
    if (port !== undefined) return noValue(value, `the port ${key.text}`) && outputTo(port);
    return key.fail(`${key.quoted} is not an action`, [
      ...READERS.keys(),
      ...INSTRUCTIONS.keys(),
      'drop',
      ...portWords(ports),
    ]);
  }
}

/** Nicira's action for an instruction, where there are no instructions. */
function asAction(instruction: Instruction): Action | undefined {
  if (instruction.type === 'gotoTable') return { type: 'resubmit', port: PORT.IN_PORT, tableId: instruction.tableId };
  return instruction.type === 'writeMetadata' ? { ...instruction, type: 'setMetadata' } : undefined;
}
