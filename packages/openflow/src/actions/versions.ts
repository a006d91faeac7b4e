import { UnsupportedError } from '../errors.ts';
import { checkNumber } from '../match/values.ts';
import type { Action } from '../model/actions.ts';
import { type Version, VLAN } from '../model/constants.ts';
import { fieldNamed, standardField } from '../model/fields.ts';
import type { KnownField } from '../model/match.ts';

/** The action that 1.0 has for setting this field, if it has one. */
export function legacySetField({ field: spelled, value }: KnownField): Action | undefined {
  const field = standardField(spelled);
  const number = (): number => checkNumber(value, fieldNamed(field).bits, spelled);
  switch (field) {
    case 'ethSrc':
    case 'ethDst':
    case 'ipv4Src':
    case 'ipv4Dst':
      return { type: 'setField', field, value };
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
      return undefined;
  }
}

/** The action that `version` has for the same job, where it goes by another name there. */
export function inVersion(action: Action, version: Version): Action {
  if (version === 4) {
    if (action.type !== 'setNwTos') return action;
    return { type: 'setField', field: 'ipDscp', value: checkNumber(action.tos, 8, 'tos') >> 2 };
  }
  if (action.type !== 'setField') return action;
  if (action.field === 'unknown') throw new UnsupportedError(1, 'setting a vendor field');
  if (action.mask !== undefined) throw new UnsupportedError(1, `setting ${action.field} with a mask`);
  const legacy = legacySetField(action);
  if (legacy === undefined) throw new UnsupportedError(1, `setting ${action.field}`);
  return legacy;
}
