import { ALL_ONES_64, DEFAULT_PRIORITY, FLOW_FLAG, GROUP, PORT, TABLE } from '../model/constants.ts';
import type { Flow } from '../model/entries.ts';
import type { Match } from '../model/match.ts';
import type { FlowFilter } from '../model/multipart.ts';
import type { NotationOptions } from '../text/context.ts';
import { parseBigInt, parseNumber, parsePort, parseTable } from '../text/scalars.ts';
import { flag, type Span } from '../text/span.ts';
import { FLOW_FLAGS } from './format.ts';
import { ActionReader } from './parse-actions.ts';
import { MatchReader } from './parse-match.ts';

/** Which flows a command means. The priority counts only for a strict one. */
export interface FlowSelector extends FlowFilter {
  priority: number;
}

/** Reads the value of a word that is no part of the match. */
type Setting = (value: Span, word: string, flow: Flow) => unknown;

const ACTIONS_WORD = /(?:^|[\s,])actions?\s*[=:]/;
/** What a dump says about a flow's past. */
const COUNTERS = new Set(['duration', 'n_packets', 'n_bytes', 'idle_age', 'hard_age']);

/** The text before `actions=`, and the text after it if there is any such word. */
export function splitAtActions(line: Span): [Span, Span | undefined] {
  const found = ACTIONS_WORD.exec(line.text);
  return found ? [line.slice(0, found.index), line.slice(found.index + found[0].length)] : [line, undefined];
}

function flowFlag(bit: number): Setting {
  return (value, word, flow) => (flow.flags |= flag(value, word, bit));
}

const SETTINGS = new Map(
  Object.entries<Setting>({
    table: (value, _, flow) => (flow.tableId = parseTable(value)),
    priority: (value, word, flow) => (flow.priority = parseNumber(value, 16, word)),
    cookie(value, word, flow) {
      value.cut('/')[1]?.fail('a cookie takes a mask only where flows are selected');
      flow.cookie = parseBigInt(value, 64, word);
    },
    idle_timeout: (value, word, flow) => (flow.idleTimeout = parseNumber(value, 16, word)),
    hard_timeout: (value, word, flow) => (flow.hardTimeout = parseNumber(value, 16, word)),
    importance: (value, word) => parseNumber(value, 16, word) === 0 || value.fail('importance needs OpenFlow 1.4'),
    emergency: flowFlag(FLOW_FLAG.EMERGENCY),
    ...Object.fromEntries(FLOW_FLAGS.map((word, bit) => [word, flowFlag(1 << bit)])),
  }),
);

/** Hands the items that are settings to their readers, and makes a match of the others. */
function readHead(head: Span, flow: Flow, settings: Map<string, Setting>, options: NotationOptions): Match {
  const reader = new MatchReader(options, () => ['actions', ...settings.keys()]);
  const seen: Setting[] = [];
  for (const item of head.items()) {
    const { key, value } = item;
    const setting = settings.get(key.text);
    if (setting !== undefined) {
      if (seen.includes(setting)) key.fail(`${key.text} is given twice`);
      seen.push(setting);
      setting(value, key.text, flow);
    } else if (!COUNTERS.has(key.text)) {
      reader.add(item);
    }
  }
  return reader.finish();
}

function emptyFlow(): Flow {
  return {
    tableId: 0,
    priority: DEFAULT_PRIORITY,
    cookie: 0n,
    idleTimeout: 0,
    hardTimeout: 0,
    flags: 0,
    match: [],
    instructions: [],
  };
}

export function readFlow(line: Span, options: NotationOptions): Flow {
  const [head, actions] = splitAtActions(line);
  const flow = emptyFlow();
  flow.match = readHead(head, flow, SETTINGS, options);
  if (actions === undefined) {
    return line.slice(line.text.length).fail('a flow ends with its actions, such as actions=output:1 or actions=drop');
  }
  flow.instructions = new ActionReader(options, flow.match).instructions(actions.items(), flow.tableId);
  return flow;
}

export function readFlowSelector(line: Span, options: NotationOptions): FlowSelector {
  const [head, actions] = splitAtActions(line);
  if (actions) line.slice(head.text.length).trim().fail('flows are selected by their match; leave out the actions');
  const flow = { ...emptyFlow(), tableId: TABLE.ALL };
  const filter = { outPort: PORT.ANY as number, outGroup: GROUP.ANY as number, cookie: 0n, cookieMask: 0n };
  const settings = new Map(SETTINGS)
    .set('cookie', (text, word) => {
      const [value, mask] = text.cut('/');
      filter.cookieMask = mask === undefined || mask.text === '-1' ? ALL_ONES_64 : parseBigInt(mask, 64, 'the mask');
      filter.cookie = parseBigInt(value, 64, word) & filter.cookieMask;
    })
    .set('out_port', (value) => (filter.outPort = parsePort(value, options.ports)))
    .set('out_group', (value, word) => (filter.outGroup = parseNumber(value, 32, word)));
  const match = readHead(head, flow, settings, options);
  return { tableId: flow.tableId, priority: flow.priority, ...filter, match };
}
