import { ETH_TYPE, type Flow, flowKey, type Group, groupKey, type Match, TRAITS, type Version } from '@weir/openflow';
import { flowContent } from './content.ts';

/** How a switch may list an entry, where that is no mere difference of spelling but is no drift either. */
export interface Variant {
  readonly key?: string;
  readonly content?: string;
}

/** The start of Open vSwitch's `fin_timeout` action on the wire. Its idle and hard timeout follow. */
const FIN_TIMEOUT = '\xff\xff\x00\x10\x00\x00\x23\x20\x00\x13';
/** Where a 1.0 flow-mod has its wildcards, and the bits of the ingress port and the Ethernet and VLAN fields. */
const WILDCARDS_AT = 8;
const LAYER_2_WILDCARDS = 0x10001f;
const HIGHEST_PRIORITY = 0xffff;
const RARP = 0x8035;

/** Ether types for which Open vSwitch matches on these fields, and the reference switch sets them to zero. */
const ZEROED: Record<number, Match> = {
  [ETH_TYPE.IPV6]: [
    { field: 'ipDscp', value: 0 },
    { field: 'ipProto', value: 0 },
  ],
  [RARP]: [
    { field: 'arpOp', value: 0 },
    { field: 'arpSpa', value: '0.0.0.0' },
    { field: 'arpTpa', value: '0.0.0.0' },
  ],
};

export function flowVariant(flow: Flow, version: Version, wire: string): Variant | undefined {
  const key = TRAITS[version].oxm ? undefined : referenceKey(flow, version, wire);
  const content = contentAfterFin(flow, version, wire);
  return key === undefined && content === undefined ? undefined : { key, content };
}

/** Some switches leave buckets without actions out of their listing. */
export function groupVariant(group: Group): Variant | undefined {
  const buckets = group.buckets.filter(({ actions }) => actions.length > 0);
  return buckets.length === group.buckets.length ? undefined : { content: groupKey({ ...group, buckets }) };
}

/**
 * For an ether type other than IPv4 and ARP, the 1.0 reference switch matches the higher layers exactly, against zero.
 * A match that is complete at layer 2 then has no wildcard left, and is listed with the highest priority.
 */
function referenceKey(flow: Flow, version: Version, wire: string): string | undefined {
  const ethType = flow.match.find(({ field }) => field === 'ethType')?.value;
  if (typeof ethType !== 'number' || ethType === ETH_TYPE.IPV4 || ethType === ETH_TYPE.ARP) return undefined;
  const wildcards = (u16(wire, WILDCARDS_AT) << 16) | u16(wire, WILDCARDS_AT + 2);
  const isExact = (wildcards & LAYER_2_WILDCARDS) === 0;
  const zeroed = (ZEROED[ethType] ?? []).filter((zero) => !flow.match.some(({ field }) => field === zero.field));
  if (zeroed.length === 0 && (!isExact || flow.priority === HIGHEST_PRIORITY)) return undefined;
  const priority = isExact ? HIGHEST_PRIORITY : flow.priority;
  return flowKey({ tableId: 0, priority, match: [...flow.match, ...zeroed] }, version);
}

/** A flow with `fin_timeout` lowers its own timeouts when it sees a FIN or an RST. */
function contentAfterFin(flow: Flow, version: Version, wire: string): string | undefined {
  const found = wire.indexOf(FIN_TIMEOUT);
  if (found < 0) return undefined;
  const lowered = (seconds: number, at: number): number => {
    const most = u16(wire, found + FIN_TIMEOUT.length + at);
    return most > 0 && (seconds === 0 || seconds > most) ? most : seconds;
  };
  const timeouts = { idleTimeout: lowered(flow.idleTimeout, 0), hardTimeout: lowered(flow.hardTimeout, 2) };
  return flowContent({ ...flow, ...timeouts }, version);
}

function u16(bytes: string, at: number): number {
  return (bytes.charCodeAt(at) << 8) | bytes.charCodeAt(at + 1);
}

/** The masked fields of a match. */
export interface Masks {
  readonly names: string;
  readonly values: string;
}

const SHARED_MASKS = 1024;
const sharedMasks = new Map<string, Masks>();

/** Large tables repeat a few masks, so recent ones share their memory. */
export function masksOf(match: Match): Masks | undefined {
  let names = '';
  let values = '';
  for (const { field, mask } of match) {
    if (mask === undefined) continue;
    names += `${field} `;
    values += ` ${mask}`;
  }
  if (names === '') return undefined;
  if (sharedMasks.size === SHARED_MASKS) sharedMasks.clear();
  return sharedMasks.getOrInsert(names + values, { names, values });
}
