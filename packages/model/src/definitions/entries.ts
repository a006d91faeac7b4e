import {
  bits,
  boolean,
  either,
  enumeration,
  i32,
  id,
  identity,
  mac,
  text,
  u8,
  u16,
  u32,
  u64,
} from '../schema/leaves.ts';
import { cases, container, each, leafList, list, type Members, oneOf } from '../schema/schema.ts';
import { actionList, actions, instructions } from './actions.ts';
import { match } from './match.ts';
import * as names from './vocabulary.ts';

export const flowMembers: Members = {
  table_id: u8,
  priority: u16,
  'idle-timeout': u16,
  'hard-timeout': u16,
  cookie: u64,
  cookie_mask: u64,
  buffer_id: u32,
  out_port: u64,
  out_group: u32,
  flags: bits(names.FLOW_FLAGS),
  ...each(['strict', 'installHw', 'barrier'], boolean),
  ...each(['flow-name', 'container-name'], text),
  match,
  instructions,
};

export const groupMembers: Members = {
  'group-id': u32,
  'group-type': enumeration(names.GROUP_TYPE_NAMES),
  ...each(['group-name', 'container-name'], text),
  barrier: boolean,
  buckets: container({
    bucket: list('bucket-id', { 'bucket-id': u32, weight: u16, watch_port: u32, watch_group: u32, action: actionList }),
  }),
};

export const meterMembers: Members = {
  'meter-id': u32,
  flags: bits(names.METER_FLAGS),
  ...each(['meter-name', 'container-name'], text),
  barrier: boolean,
  'meter-band-headers': container({
    'meter-band-header': list('band-id', {
      ...each(['band-id', 'band-rate', 'band-burst-size'], u32),
      'meter-band-types': container({ flags: bits(names.BAND_TYPES) }),
      ...cases(
        each(['drop-rate', 'drop-burst-size'], u32),
        { ...each(['dscp-remark-rate', 'dscp-remark-burst-size'], u32), prec_level: u8 },
        {
          ...each(['experimenter', 'experimenter-rate', 'experimenter-burst-size'], u32),
          'experimenter-type': bits(names.BAND_TYPES),
        },
      ),
    }),
  }),
};

export const portConfiguration = bits(names.PORT_CONFIGURATION);
export const portFeatures = bits(names.PORT_FEATURES);

export const portMembers: Members = {
  'port-number': either(u32, id),
  'hardware-address': mac,
  configuration: portConfiguration,
  'advertised-features': portFeatures,
};

const fieldList = container({
  'set-field-match': list('match-type', {
    'match-type': identity('opendaylight-table-types', names.TABLE_FIELDS),
    'has-mask': boolean,
  }),
});

function withMiss(...kinds: string[]): string[] {
  return kinds.flatMap((kind) => [kind, `${kind}-miss`]);
}

export const tableFeatures = list('table-id', {
  'table-id': u8,
  name: text,
  'metadata-match': u64,
  'metadata-write': u64,
  'max-entries': u32,
  config: bits(names.TABLE_CONFIG),
  'table-properties': container({
    'table-feature-properties': list('order', {
      order: i32,
      ...oneOf({
        ...each(withMiss('instructions'), instructions),
        ...each(withMiss('tables'), container({ 'table-ids': leafList(u8) })),
        ...each(withMiss('write-actions', 'apply-actions'), actions),
        ...each(['match-setfield', 'wildcard-setfield', ...withMiss('write-setfield', 'apply-setfield')], fieldList),
      }),
    }),
  }),
});
