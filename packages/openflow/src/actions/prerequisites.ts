import { type KnownHeaders, setPacketType, unmet } from '../match/prerequisites.ts';
import type { Action, ActionType } from '../model/actions.ts';
import { type Version, VLAN } from '../model/constants.ts';
import type { Prerequisite } from '../model/field-rows.ts';
import { FIELDS, type FieldName } from '../model/fields.ts';
import { ALG } from './conntrack.ts';

export interface Lack {
  needs: Prerequisite;
  /** The field that has the need, if it is not the action itself. */
  field?: FieldName;
}

/** 1.0 lets these actions meet any packet, and skips them where the header is absent. 1.3 does not. */
const NEEDS_ON_13: Partial<Record<ActionType, Prerequisite>> = {
  popVlan: 'vlan',
  setNwTos: 'ip',
  setNwTtl: 'ip',
  decNwTtl: 'ip',
  pushMpls: 'ethernet',
  popMpls: 'mpls',
  setMplsTtl: 'mpls',
  decMplsTtl: 'mpls',
  finTimeout: 'tcp',
  decNshTtl: 'nsh',
};

function ownNeeds(action: Action, version: Version): (Prerequisite | undefined)[] {
  switch (action.type) {
    case 'conntrack':
      return ['ip', action.alg === ALG.ftp ? 'tcp' : action.alg === ALG.tftp ? 'udp' : undefined];
    case 'nat':
      return [action.ipv4Min ? 'ipv4' : action.ipv6Min ? 'ipv6' : 'ip'];
    case 'resubmit':
      return [action.conntrack && 'connection'];
    default:
      return [version === 1 ? undefined : NEEDS_ON_13[action.type]];
  }
}

/** The field that an action writes, if it names one. */
export function writtenField(action: Action): FieldName | undefined {
  if (action.type === 'setField' || action.type === 'regLoad2')
    return action.field === 'unknown' ? undefined : action.field;
  return 'destination' in action ? action.destination?.field : undefined;
}

function readFields(action: Action): FieldName[] {
  if (action.type === 'learn')
    return action.specs.flatMap(({ source }) => (typeof source === 'bigint' ? [] : source.field));
  if (action.type === 'conntrack') return typeof action.zone === 'number' ? [] : [action.zone.field];
  return 'source' in action ? [action.source.field] : [];
}

/** What the packet must be known to have for this action, and is not. Actions inside the action are not looked at. */
export function lackOfAction(action: Action, known: KnownHeaders, version: Version): Lack | undefined {
  const needs = ownNeeds(action, version).find((need) => unmet(known, need));
  if (needs !== undefined) return { needs };
  if (version === 1 && action.type === 'setField') return undefined;
  const written = writtenField(action);
  const setsVlanId = written === 'vlanVid' && /^(?:setField|regLoad)/.test(action.type);
  if (setsVlanId && unmet(known, 'vlan')) return { needs: 'vlan', field: written };
  const fields = readFields(action);
  if (written !== undefined) fields.push(written);
  for (const field of fields) {
    const lacking = unmet(known, FIELDS[field].needs);
    if (lacking !== undefined) return { needs: lacking, field };
  }
  return undefined;
}

/** Notes the headers that an action adds or removes. */
export function noteHeaders(action: Action, known: KnownHeaders): void {
  switch (action.type) {
    case 'pushVlan':
      known.tags++;
      return;
    case 'popVlan':
      known.tags = Math.max(0, known.tags - 1);
      return;
    case 'setVlanVid':
    case 'setVlanPcp':
      known.tags ||= 1;
      return;
    case 'pushMpls':
    case 'popMpls':
      known.ethType = action.ethType;
      known.ipProto = undefined;
      return;
    case 'encap':
      setPacketType(known, action.packetType);
      if (unmet(known, 'ip')) known.ipProto = undefined;
      return;
    case 'decap':
      // What lies under an Ethernet header is known from its type, but not what lies under any other.
      if (!known.ethernet) known.ethType = undefined;
      known.ethernet = false;
      return;
    case 'setField':
    case 'regLoad2':
      if (action.field === 'nxmVlanTci') known.tags = Number(action.value) & VLAN.PRESENT ? 1 : 0;
      return;
    case 'regLoad': {
      const { field, offset } = action.destination;
      if (field === 'nxmVlanTci') known.tags = (Number(action.value) << offset) & VLAN.PRESENT ? 1 : 0;
    }
  }
}
