import {
  type Action,
  FIELDS,
  type Flow,
  type KnownField,
  type Match,
  missingPrerequisites,
  PREREQUISITES,
  standardField,
  TRAITS,
} from '@weir/openflow';
import { checkActions, FIELDS_OPEN_VSWITCH_LACKS } from './actions.ts';
import { checkPort, type Finding, refusal, type SwitchFacts, warning } from './finding.ts';
import type { Vocabulary } from './vocabulary.ts';

function knownFields(match: Match): KnownField[] {
  return match.filter((entry) => entry.field !== 'unknown');
}

function* checkPrerequisites(flow: Flow, facts: SwitchFacts, words: Vocabulary): Generator<Finding> {
  for (const { needs, field, action } of missingPrerequisites(flow, facts.version)) {
    const needed = knownFields(PREREQUISITES[needs].match);
    const absent = needed.filter(
      (entry) => !knownFields(flow.match).some((has) => standardField(has.field) === entry.field),
    );
    const inMatch =
      absent.length > 0 ? `add ${words.match(absent)} to the match` : `change the match to ${words.match(needed)}`;
    const push =
      action &&
      !action.type.startsWith('pop') &&
      { vlan: 'pushVlan' as const, mpls: 'pushMpls' as const }[needs as string];
    const mend = push ? `put ${words.term(push)} before it, or ${inMatch}` : inMatch;
    const subject = action ? words.action(action) : field && words.field(field);
    yield refusal(action ? 'MATCH_INCONSISTENT' : 'BAD_PREREQ', `${subject} needs ${PACKETS[needs]}: ${mend}`);
  }
}

const PACKETS: Record<keyof typeof PREREQUISITES, string> = {
  ethernet: 'an Ethernet frame',
  vlan: 'a VLAN tag',
  mpls: 'an MPLS packet',
  arp: 'an ARP packet',
  nsh: 'an NSH packet',
  ip: 'an IPv4 or IPv6 packet',
  ipv4: 'an IPv4 packet',
  ipv6: 'an IPv6 packet',
  tcp: 'a TCP packet',
  udp: 'a UDP packet',
  sctp: 'an SCTP packet',
  transport: 'a TCP, UDP or SCTP packet',
  icmpv4: 'an ICMP packet',
  icmpv6: 'an ICMPv6 packet',
  nd: 'a neighbour solicitation or advertisement',
  ndSolicit: 'a neighbour solicitation',
  ndAdvert: 'a neighbour advertisement',
  connection: 'a tracked connection',
  connectionProtocol: "the tracked connection's protocol",
  inPort: 'an ingress port',
};

function* checkMatch(match: Match, facts: SwitchFacts, words: Vocabulary): Generator<Finding> {
  const seen = new Set<string>();
  for (const { field, value, mask } of knownFields(match)) {
    const standard = standardField(field);
    if (seen.has(standard)) yield refusal('DUP_FIELD', `${words.field(field)} is matched twice; remove one`);
    seen.add(standard);
    if (FIELDS_OPEN_VSWITCH_LACKS.includes(standard)) {
      yield refusal('BAD_FIELD', `the switch cannot match ${words.field(field)}; remove it`, !!facts.isOpenVswitch);
    } else if (mask !== undefined && !FIELDS[field].maskable) {
      yield refusal('BAD_MASK', `${words.field(field)} takes no mask; remove the mask`);
    }
    if (field === 'inPort' && !facts.portNumbers?.has(value as number)) {
      yield* checkPort(value as number, words.field(field), 'BAD_PORT BAD_VALUE', facts);
    }
  }
}

function* checkTables({ tableId, instructions }: Flow, facts: SwitchFacts, words: Vocabulary): Generator<Finding> {
  if (!TRAITS[facts.version].pipeline) return;
  const last = (facts.tableCount || 255) - 1;
  const beyond = (subject: string, table: number): string =>
    `${subject} is ${table}, but the switch's tables end at ${last}; use a lower one`;
  // Hardware often numbers its few tables 0, 10, 20…, so their count does not say which exist.
  const certain = !!facts.isOpenVswitch;
  if (tableId > last) yield refusal('BAD_TABLE_ID EPERM', beyond(words.term('table'), tableId), certain);
  const seen = new Set<string>();
  for (const instruction of instructions) {
    if (instruction.type === 'experimenter' || instruction.type === 'unknown') continue;
    const name = words.term(instruction.type);
    if (seen.has(name)) yield refusal('DUP_INST UNSUP_INST', `a flow can hold ${name} only once; merge the two`);
    seen.add(name);
    if (instruction.type !== 'gotoTable') continue;
    if (instruction.tableId <= tableId) {
      const message = `${name} leads from table ${tableId} to table ${instruction.tableId}, but can only lead forward`;
      yield refusal('BAD_TABLE_ID', `${message}; use a table above ${tableId}`);
    } else if (instruction.tableId > last) {
      // Open vSwitch takes a jump to the table that it keeps for itself.
      const message = beyond(name, instruction.tableId);
      yield facts.isOpenVswitch ? warning(message) : refusal('BAD_TABLE_ID', message, false);
    }
  }
}

/** A switch does not send a packet back where it came from unless it is told to in so many words. */
function* checkHairpin(match: Match, actions: Action[], words: Vocabulary): Generator<Finding> {
  const ingress = match.find(({ field }) => field === 'inPort')?.value;
  const [only, ...others] = actions;
  if (others.length > 0 || only?.type !== 'output' || only.port !== ingress) return;
  yield warning(
    `${words.action(only)} names the port that the packets come from, so they are dropped; use ${words.term('inPortOutput')}`,
  );
}

export function* checkFlow(flow: Flow, facts: SwitchFacts, words: Vocabulary): Generator<Finding> {
  const actions = flow.instructions.flatMap((instruction) => ('actions' in instruction ? instruction.actions : []));
  yield* checkPrerequisites(flow, facts, words);
  yield* checkMatch(flow.match, facts, words);
  yield* checkTables(flow, facts, words);
  yield* checkActions(actions, facts, words);
  yield* checkHairpin(flow.match, actions, words);
}
