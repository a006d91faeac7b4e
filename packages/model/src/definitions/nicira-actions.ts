import { empty, enumeration, ipAddress, u8, u16, u32, u64 } from '../schema/leaves.ts';
import { container, each, inModule, list, mandatory, oneOf } from '../schema/schema.ts';
import { register } from './match.ts';
import { HASH_FIELDS, MULTIPATH_ALGORITHMS, NICIRA_ACTION, NICIRA_FIELD_LEAVES } from './nicira-vocabulary.ts';

const field = oneOf({ 'nx-reg': register, ...each(Object.keys(NICIRA_FIELD_LEAVES), empty) });
const subfield = container({ ...field, start: u16, end: u16 });

const bitCount = { 'flow-mod-num-bits': u16 };
const learnSource = { 'src-field': u32, 'src-ofs': u16 };
const learnDestination = { 'dst-field': u32, 'dst-ofs': u16 };

export const niciraActions = inModule(NICIRA_ACTION, {
  'nx-resubmit': container({ 'in-port': u16, table: u8 }),
  'nx-reg-load': container({ dst: subfield, value: u64 }),
  'nx-reg-move': container({ src: subfield, dst: subfield }),
  'nx-output-reg': container({ src: container({ ...field, ofs_nbits: u16 }), max_len: u16 }),
  'nx-learn': container({
    ...each(['idle-timeout', 'hard-timeout', 'fin-idle-timeout', 'fin-hard-timeout', 'priority', 'flags'], u16),
    cookie: u64,
    'table-id': u8,
    'flow-mods': list(
      undefined,
      oneOf({
        'flow-mod-add-match-from-field': container({ ...bitCount, ...learnSource, ...learnDestination }),
        'flow-mod-add-match-from-value': container({ ...bitCount, value: u16, ...learnSource }),
        'flow-mod-copy-field-into-field': container({ ...bitCount, ...learnSource, ...learnDestination }),
        'flow-mod-copy-value-into-field': container({ ...bitCount, value: u16, ...learnDestination }),
        'flow-mod-output-to-port': container({ ...bitCount, ...learnSource }),
      }),
    ),
  }),
  'nx-conntrack': container({
    flags: u16,
    'zone-src': u32,
    'conntrack-zone': u16,
    'recirc-table': u8,
    'ct-actions': list(
      undefined,
      oneOf({
        'nx-action-nat': container({
          ...each(['flags', 'range_present', 'port-min', 'port-max'], u16),
          ...each(['ip-address-min', 'ip-address-max'], ipAddress),
        }),
        'nx-action-ct-mark': container({ 'ct-mark': u32 }),
      }),
    ),
  }),
  'nx-ct-clear': container(),
  'nx-multipath': container({
    fields: enumeration(HASH_FIELDS),
    basis: u16,
    algorithm: enumeration(MULTIPATH_ALGORITHMS),
    'max-link': u16,
    arg: u32,
    dst: subfield,
  }),
  'nx-action-fin-timeout': container({ 'fin-idle-timeout': u16, 'fin-hard-timeout': u16 }),
  'nx-encap': container({ 'packet-type': mandatory(u32) }),
  'nx-decap': container({ 'packet-type': u32 }),
  'nx-dec-nsh-ttl': container(),
});
