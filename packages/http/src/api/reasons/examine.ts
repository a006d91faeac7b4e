import type { DeviceSnapshot } from '@weir/datastore';
import type { EntryStatus } from '@weir/engine/control';
import type { Inventory } from '../../common/services.ts';
import { ASSUMED_VERSION, type Compiled, compile, hasNotationForm, type Stored } from '../entries/notation.ts';
import { type Finding, type SwitchFacts, warning } from './finding.ts';
import { checkFlow } from './flow.ts';
import { checkGroup } from './group.ts';
import { checkMeter } from './meter.ts';
import { MODEL, NOTATION, type Vocabulary } from './vocabulary.ts';

/** Of one entry's refusals, and of its warnings. */
const MAX_FINDINGS = 3;

/** Refusals whose cause lies in the state of the switch rather than in the entry. */
const ADVICE: Record<string, string> = {
  TABLE_FULL: 'the table is full; remove flows from it, or use another table',
  ALL_TABLES_FULL: 'the tables are full; remove some flows',
  OVERLAP:
    'another flow of this priority matches some of the same packets; change the priority, or drop the overlap check',
  OUT_OF_GROUPS: 'the switch has no room for another group; remove one',
  OUT_OF_BUCKETS: 'the switch has no room for these buckets; use fewer',
  OUT_OF_METERS: 'the switch has no room for another meter; remove one',
  TOO_MANY: 'the switch cannot take this many actions; use fewer',
  BAD_QUEUE: 'the port has no such queue; create it on the switch',
  BAD_TAG: 'the switch cannot handle this stack of tags; push fewer',
  IS_SLAVE: 'another controller has taken the master role; remove it, then run weir reconcile',
  INVALID_TLV_FIELD: 'the tunnel option is not mapped on this bridge; map it with ovs-ofctl add-tlv-map',
  BAD_EXPERIMENTER: "the switch does not know this vendor's extension; use standard actions",
  BAD_VENDOR: "the switch does not know this vendor's extension; use standard actions",
};

export function factsOf(node: string, snapshot: Pick<DeviceSnapshot, 'device' | 'ports'> | undefined): SwitchFacts {
  if (!snapshot) return { node, version: ASSUMED_VERSION };
  const { version, features, description, groupFeatures, meterFeatures } = snapshot.device;
  return {
    node,
    version,
    isOpenVswitch: /Nicira|Open vSwitch/.test(`${description?.manufacturer} ${description?.hardware}`),
    tableCount: features.tableCount,
    ports: new Map(snapshot.ports.map(({ name, portNo }) => [name, portNo])),
    portNumbers: new Set(snapshot.ports.map(({ portNo }) => portNo)),
    legacyActions: features.actions,
    groupFeatures,
    meterFeatures,
  };
}

export async function switchFacts(inventory: Inventory, node: string): Promise<SwitchFacts> {
  return factsOf(node, await inventory.device(node, { flows: false }));
}

function check(compiled: Compiled, facts: SwitchFacts, words: Vocabulary): Finding[] {
  if (compiled.kind === 'group') return [...checkGroup(compiled.group, facts, words)];
  if (compiled.kind === 'meter') return [...checkMeter(compiled.meter, facts, words)];
  return compiled.flows.flatMap((flow) => [...checkFlow(flow, facts, words)]);
}

/** Only the last part of a port's id reaches the switch, so `openflow:2:1` means port 1 on whichever it is sent to. */
function otherSwitchesPorts(document: string, node: string): Finding[] {
  return [...document.matchAll(/"(in-port|in-phy-port|output-node-connector)":"(openflow:\d+):(\w+)"/g)]
    .filter(([, , owner]) => owner !== node)
    .map(([, leaf, owner, port]) =>
      warning(
        `"${leaf}" names a port of ${owner}, and is taken for port ${port} of ${node}; write "${port}" if that is meant`,
      ),
    );
}

function findingsOf(entry: Stored, compiled: Compiled, facts: SwitchFacts): Finding[] {
  const found = check(compiled, facts, NOTATION);
  const worded =
    found.length === 0 || hasNotationForm(entry, compiled, facts.version) ? found : check(compiled, facts, MODEL);
  return [...worded, ...otherSwitchesPorts(entry.document, facts.node)];
}

function messagesOf(findings: Finding[]): string[] {
  return [...new Set(findings.map(({ message }) => message))].slice(0, MAX_FINDINGS);
}

/** Why the switch is going to refuse an entry, if it is, and what can hardly be meant in it. */
export function examine(entry: Stored, facts: SwitchFacts): { reason?: string; warnings: string[] } {
  const compiled = compile(entry, facts.version);
  if ('problem' in compiled) return { reason: compiled.problem, warnings: [] };
  const findings = findingsOf(entry, compiled, facts);
  const refusals = findings.filter((finding) => finding.severity === 'refusal' && finding.certain);
  const warnings = findings.filter(({ severity }) => severity === 'warning');
  return { reason: messagesOf(refusals).join('. ') || undefined, warnings: messagesOf(warnings) };
}

/** A failed entry's status, with the cause in words in front of what the synchronizer says. */
export function explain(status: EntryStatus, document: string | undefined, facts: SwitchFacts): EntryStatus {
  const { error, reason } = status;
  const entry = document === undefined ? undefined : { ...status, document };
  const compiled = entry && compile(entry, facts.version);
  const findings = entry && compiled && !('problem' in compiled) ? findingsOf(entry, compiled, facts) : [];
  const refusals = findings.filter((finding) => finding.severity === 'refusal');
  const certain = refusals.filter((finding) => finding.certain);
  const fitting = refusals.filter(({ codes }) => error && codes.includes(error.code));
  // A switch names only the first fault that it meets. The others are told too, or each would take another attempt.
  const causes = messagesOf(error && fitting.length === 0 ? [] : [...fitting, ...certain]);
  const cause = causes.join('. ') || (error && ADVICE[error.code]);
  return cause ? { ...status, reason: reason ? `${cause} (${reason})` : cause } : status;
}
