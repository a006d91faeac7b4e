import {
  FIELDS,
  type FlowStats,
  fieldFromBigInt,
  fieldToBigInt,
  type MatchField,
  TRAITS,
  type Version,
} from '@weir/openflow';
import { fullMask } from './pattern.ts';

const MASKABLE = /^(eth(Src|Dst)|ipv[46](Src|Dst)|arp[ST]pa|metadata|tunnelId)$/;

/** Clears host bits, drops a mask of all ones or adds one, and leaves out a field that is wholly masked. */
function respellField(item: MatchField, version: Version): MatchField[] {
  if (item.field === 'unknown') return [item];
  const { field } = item;
  const full = fullMask(field);
  if (item.mask === undefined) {
    return [TRAITS[version].oxm && MASKABLE.test(field) ? { ...item, mask: fieldFromBigInt(field, full) } : item];
  }
  const mask = fieldToBigInt(field, item.mask);
  const value = fieldFromBigInt(field, fieldToBigInt(field, item.value) & mask);
  if (mask === 0n) return [];
  return [mask === full ? { field, value } : { ...item, value }];
}

/** Only the fields that others depend on keep their place at the front. */
function reorder(match: MatchField[]): MatchField[] {
  const isPrerequisite = ({ field }: MatchField): boolean =>
    field !== 'unknown' && /^(inPort|ethType|vlanVid|ipProto|icmpv6Type)$/.test(FIELDS[field].same ?? field);
  return [...match.filter(isPrerequisite), ...match.filter((item) => !isPrerequisite(item)).reverse()];
}

/** The same flow in other words. */
export function respell(flow: FlowStats, version: Version): FlowStats {
  return {
    ...flow,
    match: reorder(flow.match.flatMap((item) => respellField(item, version))),
    instructions: flow.instructions.filter((step) => !('actions' in step) || step.actions.length > 0).reverse(),
  };
}
