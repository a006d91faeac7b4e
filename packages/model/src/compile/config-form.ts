import { type Flow, GROUP, type Group, type Meter, PORT, type Version } from '@weir/openflow';
import { type Data, isData, type Value } from '../schema/data.ts';
import { describeFlow } from './flow.ts';
import { describeGroup } from './group.ts';
import { describeMeter } from './meter.ts';

// Entries as config holds them: as the operational tree shows them, less the members that only repeat a default.

const DEFAULTS = new Map<string, Value>([
  ['idle-timeout', 0],
  ['hard-timeout', 0],
  ['cookie', '0'],
  ['cookie_mask', '0'],
  ['flags', ''],
  ['max-length', 0],
  ['watch_port', PORT.ANY],
  ['watch_group', GROUP.ANY],
]);

function withoutDefaults(data: Data): Data {
  const kept: Data = {};
  for (const key in data) {
    const member = data[key];
    if (typeof member === 'object') {
      kept[key] = Array.isArray(member) ? member.map(within) : within(member);
      continue;
    }
    // Beside `vlan-id-present` the id 0 stands for any tag, but a 1.0 switch would be sent "no tag" for it.
    const anyTag = member === 0 && key === 'vlan-id' && data['vlan-id-present'] === true;
    if (member !== undefined && member !== DEFAULTS.get(key) && !anyTag) kept[key] = member;
  }
  return kept;
}

function within(value: Value): Value {
  return isData(value) ? withoutDefaults(value) : value;
}

/** Config data, without an id, that compiles to this flow for a switch of this version. */
export function flowConfig(flow: Flow, version: Version = 4): Data {
  const data = describeFlow(flow, version);
  if (flow.match.length === 0) data.match = undefined;
  return withoutDefaults(data);
}

export function groupConfig(group: Group): Data {
  return withoutDefaults(describeGroup(group));
}

export function meterConfig(meter: Meter): Data {
  return withoutDefaults(describeMeter(meter));
}
