import { UnsupportedError } from '../errors.ts';
import { oxmField } from '../match/oxm.ts';
import { checkNumber } from '../match/values.ts';
import type { Action, LegacyAction, StandardAction } from '../model/actions.ts';
import { PORT, type Version, VLAN, WHOLE_PACKET } from '../model/constants.ts';
import { type FieldName, fieldNamed } from '../model/fields.ts';
import type { MatchField } from '../model/match.ts';
import { readIpv4, writeAddress } from '../wire/addresses.ts';
import { atMost, empty, type Layout, mac, pad, port, shortPort, struct, u8, u16, u32 } from '../wire/layout.ts';
import type { Untagged } from '../wire/variants.ts';

type Plain = StandardAction | LegacyAction;

export interface ActionRow {
  type: Plain['type'];
  /** The type number by version; a version without one lacks the action. */
  codes: Partial<Record<Version, number>>;
  /** What follows type and length, without the final padding. */
  body: Layout<object>;
  /** For the 1.0 actions that each set one field. */
  field?: FieldName;
}

function row<Type extends Plain['type']>(
  type: Type,
  codes: ActionRow['codes'],
  body: Layout<Untagged<Plain, 'type', Type>>,
): ActionRow {
  return { type, codes, body: body as Layout<object> };
}

function setter(field: FieldName, code: number, value: Layout<string>): ActionRow {
  const body: Layout<{ field: FieldName; value: string }> = {
    read: (r, version) => ({ field, value: value.read(r, version) }),
    write: (w, action, version) => value.write(w, action.value, version, field),
  };
  return { type: 'setField', codes: { 1: code }, body, field };
}

const ipv4: Layout<string> = {
  read: (r) => readIpv4(r.source, r.skip(4)),
  write: (w, value, _, field) => writeAddress(w, 'ipv4', value, field),
};

export function maxLengthOf(output: { port: number; maxLength?: number }): number {
  return output.maxLength ?? (output.port === PORT.CONTROLLER ? WHOLE_PACKET : 0);
}

const output: Layout<{ port: number; maxLength?: number }> = {
  read: (r, version) => ({ port: port.read(r, version), maxLength: r.u16() }),
  write(w, action, version) {
    port.write(w, action.port, version, 'port');
    w.u16(maxLengthOf(action), 'maxLength');
  },
};

const MAX_VLAN_ID = 0xfff;
const MAX_PCP = 7;

/** Whether a decoded action holds a value that the encoder would refuse. */
export function isOutOfRange(action: Action): boolean {
  return (
    (action.type === 'setVlanVid' && action.vlanId > MAX_VLAN_ID) ||
    (action.type === 'setVlanPcp' && action.pcp > MAX_PCP)
  );
}

const ethType = struct({ ethType: u16 });
const ttl = struct({ ttl: u8 });

export const ACTION_ROWS: readonly ActionRow[] = [
  row('output', { 1: 0, 4: 0 }, output),
  row('setVlanVid', { 1: 1 }, struct({ vlanId: atMost(MAX_VLAN_ID, u16) })),
  row('setVlanPcp', { 1: 2 }, struct({ pcp: atMost(MAX_PCP, u8) })),
  row('popVlan', { 1: 3, 4: 18 }, empty),
  setter('ethSrc', 4, mac),
  setter('ethDst', 5, mac),
  setter('ipv4Src', 6, ipv4),
  setter('ipv4Dst', 7, ipv4),
  row('setNwTos', { 1: 8 }, struct({ tos: u8 })),
  row('setTpSrc', { 1: 9 }, struct({ port: u16 })),
  row('setTpDst', { 1: 10 }, struct({ port: u16 })),
  row('enqueue', { 1: 11 }, struct({ port: shortPort, _: pad(6), queueId: u32 })),
  row('copyTtlOut', { 4: 11 }, empty),
  row('copyTtlIn', { 4: 12 }, empty),
  row('setMplsTtl', { 4: 15 }, ttl),
  row('decMplsTtl', { 4: 16 }, empty),
  row('pushVlan', { 4: 17 }, ethType),
  row('pushMpls', { 4: 19 }, ethType),
  row('popMpls', { 4: 20 }, ethType),
  row('setQueue', { 4: 21 }, struct({ queueId: u32 })),
  row('group', { 4: 22 }, struct({ groupId: u32 })),
  row('setNwTtl', { 4: 23 }, ttl),
  row('decNwTtl', { 4: 24 }, empty),
  row('setField', { 4: 25 }, oxmField),
  row('pushPbb', { 4: 26 }, ethType),
  row('popPbb', { 4: 27 }, empty),
];

function legacySetField(action: MatchField): Action {
  if (action.field === 'unknown') throw new UnsupportedError(1, 'setting a vendor field');
  if (action.mask !== undefined) throw new UnsupportedError(1, `setting ${action.field} with a mask`);
  const { same, name, bits } = fieldNamed(action.field);
  const field = (same ?? name) as FieldName;
  const number = (): number => checkNumber(action.value, bits, name);
  switch (field) {
    case 'ethSrc':
    case 'ethDst':
    case 'ipv4Src':
    case 'ipv4Dst':
      return { type: 'setField', field, value: action.value };
    case 'vlanVid':
      return { type: 'setVlanVid', vlanId: number() & ~VLAN.PRESENT };
    case 'vlanPcp':
      return { type: 'setVlanPcp', pcp: number() };
    case 'ipDscp':
      return { type: 'setNwTos', tos: number() << 2 };
    case 'tcpSrc':
    case 'udpSrc':
      return { type: 'setTpSrc', port: number() };
    case 'tcpDst':
    case 'udpDst':
      return { type: 'setTpDst', port: number() };
    default:
      throw new UnsupportedError(1, `setting ${name}`);
  }
}

/** The action that `version` has for the same job, where it goes by another name there. */
export function inVersion(action: Action, version: Version): Action {
  if (version === 1) return action.type === 'setField' ? legacySetField(action) : action;
  if (action.type !== 'setNwTos') return action;
  return { type: 'setField', field: 'ipDscp', value: checkNumber(action.tos, 8, 'tos') >> 2 };
}
