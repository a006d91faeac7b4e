import type { Action, Instruction } from '../model/actions.ts';
import type { Flow, Group, Meter } from '../model/entries.ts';
import type { Match } from '../model/match.ts';
import type { NotationOptions } from '../text/context.ts';
import { Span } from '../text/span.ts';
import { ActionReader } from './parse-actions.ts';
import { type FlowSelector, readFlow, readFlowSelector, splitAtActions } from './parse-flow.ts';
import { readGroup } from './parse-group.ts';
import { MatchReader } from './parse-match.ts';
import { readMeter } from './parse-meter.ts';

/** In characters. The largest message of OpenFlow prints in fewer. */
export const MAX_ENTRY_LENGTH = 256 * 1024;

export type ParsedEntry = { line: number } & (
  | { kind: 'flow'; flow: Flow }
  | { kind: 'group'; group: Group }
  | { kind: 'meter'; meter: Meter }
);

/** What takes up no column: a byte-order mark, which joined files have on later lines too, and a terminal's colours. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with the escape character
const INVISIBLE = /^\ufeff+|\x1b\[[\d;]*[mK]/g;
const DUMP_HEADER = /^(?:OFPST|NXST)_\w+ reply\b/;
/** The words that may start a line in the files of `ovs-ofctl add-flows` and `ovs-ofctl bundle`. */
const COMMAND = /^(?:(?:flow|group)\s+)?(?:(add|add_or_mod|modify|modify_strict|delete|delete_strict)(?:\s+|$))?/;
const BAND = /^type=(?:drop|dscp_remark|experimenter)\b/;
const GROUP_WORD = /(?:^|[\s,])(?:group_id|bucket)[=:]/;
const METER_WORD = /(?:^|[\s,])(?:meter|bands?)[=:]/;

function withoutComment(text: string): string {
  if (!text.includes('#')) return text;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') quoted = !quoted;
    else if (text[at] === '#' && !quoted) return text.slice(0, at);
  }
  return text;
}

/** The lines that say something, without comments and the headers of dumps. */
function* contentLines(text: string): Generator<Span> {
  const ends = /\r\n|[\r\n]|$/g;
  for (let start = 0, number = 1; start < text.length; start = ends.lastIndex, number++) {
    const whole = text.slice(start, (ends.exec(text) as RegExpExecArray).index);
    const line = new Span(withoutComment(whole.replace(INVISIBLE, '')), number).trim();
    if (line.text !== '' && !DUMP_HEADER.test(line.text)) yield line;
  }
}

/** The lines of each entry: one, or for a meter also those of its bands. */
function* entryLines(text: string): Generator<Span[]> {
  let lines: Span[] = [];
  let length = 0;
  for (const line of contentLines(text)) {
    if (lines.length > 0 && !(BAND.test(line.text) && lines[0].text.startsWith('meter'))) {
      yield lines;
      [lines, length] = [[], 0];
    }
    length += line.text.length;
    if (length > MAX_ENTRY_LENGTH) line.fail(`an entry has at most ${MAX_ENTRY_LENGTH} characters`);
    lines.push(line);
  }
  if (lines.length > 0) yield lines;
}

function withoutCommand(line: Span): Span {
  const [words, command = 'add'] = COMMAND.exec(line.text) as RegExpExecArray;
  if (!command.startsWith('add'))
    line.fail(`"${command}" has no place here: the text lists the entries that are wanted`);
  return line.slice(words.length);
}

/** Reads a file of flows, groups and meters, which may be the output of `dump-flows`, `dump-groups` or `dump-meters`. */
export function* parseEntries(text: string, options: NotationOptions = {}): Generator<ParsedEntry> {
  for (const lines of entryLines(text)) {
    const first = withoutCommand(lines[0]);
    const { line } = first;
    const [head, actions] = splitAtActions(first);
    if (GROUP_WORD.test(head.text)) yield { line, kind: 'group', group: readGroup(first, options) };
    else if (actions === undefined && METER_WORD.test(head.text))
      yield { line, kind: 'meter', meter: readMeter(lines) };
    else {
      lines[1]?.fail('this band belongs to no meter');
      yield { line, kind: 'flow', flow: readFlow(first, options) };
    }
  }
}

function soleEntry(text: string, what: string): Span[] {
  const [lines = [new Span('')], another] = entryLines(text);
  another?.[0].fail(`only one ${what} is expected, on one line`);
  return lines;
}

function soleLine(text: string, what: string): Span {
  const [line, another] = soleEntry(text, what);
  another?.fail(`only one ${what} is expected, on one line`);
  return line;
}

/** Reads a flow such as `priority=10,tcp,tp_dst=80,actions=output:2`. */
export function parseFlow(text: string, options: NotationOptions = {}): Flow {
  return readFlow(withoutCommand(soleLine(text, 'flow')), options);
}

/** Reads a group such as `group_id=1,type=select,bucket=output:1,bucket=output:2`. */
export function parseGroup(text: string, options: NotationOptions = {}): Group {
  return readGroup(withoutCommand(soleLine(text, 'group')), options);
}

/** Reads a meter such as `meter=1,kbps,band=type=drop,rate=1000`. */
export function parseMeter(text: string): Meter {
  return readMeter(soleEntry(text, 'meter'));
}

/** Reads what `del-flows` takes: a match with any of `table`, `priority`, `cookie`, `out_port` and `out_group`. */
export function parseFlowFilter(text: string, options: NotationOptions = {}): FlowSelector {
  return readFlowSelector(soleLine(text, 'match'), options);
}

export function parseMatch(text: string, options: NotationOptions = {}): Match {
  const reader = new MatchReader(options);
  for (const item of soleLine(text, 'match').items()) reader.add(item);
  return reader.finish();
}

function actionText(text: string): Span {
  const line = soleLine(text, 'list of actions');
  const [head, actions] = splitAtActions(line);
  return head.text === '' && actions !== undefined ? actions : line;
}

/** Reads a list of actions, as a bucket or a packet-out has. Prerequisites are checked if `options` has a match. */
export function parseActions(text: string, options: NotationOptions = {}): Action[] {
  return new ActionReader(options).actions(actionText(text).items());
}

/** Reads what follows `actions=` in a flow. */
export function parseInstructions(text: string, options: NotationOptions = {}): Instruction[] {
  return new ActionReader(options).instructions(actionText(text).items());
}
