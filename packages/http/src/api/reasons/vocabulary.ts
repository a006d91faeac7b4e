import type { Data } from '@weir/model';
import { describeMatch, flowConfig } from '@weir/model/compile';
import {
  type Action,
  FIELDS,
  type FieldName,
  fieldFromBigInt,
  flow,
  formatActions,
  formatMatch,
  type Instruction,
  type Match,
  standardField,
} from '@weir/openflow';

/** What the two ways of writing an entry call the same things: ovs-ofctl's word, then OpenDaylight's. */
const TERMS = {
  table: ['table', '"table_id"'],
  pushVlan: ['push_vlan:0x8100', 'a "push-vlan-action"'],
  pushMpls: ['push_mpls:0x8847', 'a "push-mpls-action"'],
  inPortOutput: ['the action in_port', 'the port "INPORT"'],
  groupId: ['group_id', '"group-id"'],
  all: ['type=all', '"group-all"'],
  select: ['type=select', '"group-select"'],
  indirect: ['type=indirect', '"group-indirect"'],
  fastFailover: ['type=ff', '"group-ff"'],
  weight: ['weight', '"weight"'],
  watchPort: ['watch_port', '"watch_port"'],
  watchGroup: ['watch_group', '"watch_group"'],
  meterId: ['meter', '"meter-id"'],
  KBPS: ['kbps', '"meter-kbps"'],
  PKTPS: ['pktps', '"meter-pktps"'],
  BURST: ['burst', '"meter-burst"'],
  STATS: ['stats', '"meter-stats"'],
  band: ['bands=type=drop rate=…', 'a "meter-band-header"'],
  drop: ['type=drop', '"ofpmbt-drop"'],
  dscpRemark: ['type=dscp_remark', '"ofpmbt-dscp-remark"'],
  experimenter: ['type=experimenter', '"ofpmbt-experimenter"'],
  meter: ['meter', '"meter"'],
  applyActions: ['a list of actions', '"apply-actions"'],
  clearActions: ['clear_actions', '"clear-actions"'],
  writeActions: ['write_actions', '"write-actions"'],
  writeMetadata: ['write_metadata', '"write-metadata"'],
  gotoTable: ['goto_table', '"go-to-table"'],
};

export type Term = keyof typeof TERMS;

/** The words in which an entry was written, for saying what is wrong with it. */
export interface Vocabulary {
  term(term: Term): string;
  field(name: FieldName): string;
  action(action: Action): string;
  /** Fields with their values, ready to be pasted into a match. */
  match(match: Match): string;
}

export const NOTATION: Vocabulary = {
  term: (term) => TERMS[term][0],
  field: (name) => FIELDS[name].text,
  action: (action) => formatActions([action]),
  match: (match) => formatMatch(match),
};

const UNMODELLED = 'weir:unmodelled';

function firstMember(data: unknown): [name: string, value: unknown] {
  const members = Object.entries([data].flat()[0] as Data);
  const [key, value] = members.find(([name, held]) => held !== undefined && !/^(order|extension-key)$/.test(name)) ?? [
    '',
  ];
  return [key === UNMODELLED ? key : key.slice(key.indexOf(':') + 1), value];
}

/** The member that says most about what `data` holds, below those that only group others. */
function tellingMember(data: unknown): string | undefined {
  const [name, value] = firstMember(data);
  if (/-match$|^(protocol-match-fields|extension(-list)?|instruction|apply-actions|action)$/.test(name)) {
    return tellingMember(value);
  }
  return name === UNMODELLED || name === '' ? undefined : `"${name}"`;
}

function modelField(given: FieldName): string {
  const field = standardField(given);
  if (/^reg\d/.test(field)) return `"nxm-nx-${field}"`;
  return tellingMember(describeMatch([{ field, value: fieldFromBigInt(field, 0n) }], 4)) ?? NOTATION.field(field);
}

export const MODEL: Vocabulary = {
  term: (term) => TERMS[term][1],
  field: modelField,
  action(action) {
    // Several of the model's actions become a set-field, and which one was written is no longer known here.
    if (action.type === 'setField' && action.field !== 'unknown') return `setting ${modelField(action.field)}`;
    const instructions: Instruction[] = [{ type: 'applyActions', actions: [action] }];
    return tellingMember(flowConfig(flow({ instructions }), 4).instructions) ?? NOTATION.action(action);
  },
  match: (match) => JSON.stringify(describeMatch(match, 4)).slice(1, -1),
};
