import assert from 'node:assert/strict';
import { formatPath, formatUrlPath, memberAt, parseFields, parseReference, parseUrlPath } from '@weir/model';
import { isRestconfRefusal } from '../restconf.ts';
import type { Target } from '../target.ts';

const SEEDS = [
  'r/opendaylight-inventory:nodes/node=openflow%3A1/flow-node-inventory:table=0/flow=%23UF%24TABLE*0-1/match/in-port',
  'r/nodes/node=openflow:1/group=1/buckets/bucket=2/action=-1/?order;set-field(tunnel/tunnel-id;in-port)',
  'd/opendaylight-inventory:nodes/node/openflow:1/node-connector/openflow:1:2',
  'd/network-topology:network-topology/topology/flow:1?node(node-id;termination-point/tp-id);link',
  `i/inv:nodes/inv:node[inv:id="openflow:1"]/table[id='0']/flow[id='a b']`,
];

export default {
  seeds: () => SEEDS.map((seed) => Buffer.from(seed)),
  tokens: ['/', '=', '%', '%2F', '%00', '%ED%A0%80', '..', '[', ']', "'", '"', '(', ')', ';', '__proto__', '0x'],
  // The first letter picks the notation, and a `fields` expression follows the question mark.
  run(input): void {
    const [[notation, ...letters], fields] = Buffer.from(input).toString().split('?');
    const text = letters.join('');
    const path = notation === 'i' ? parseReference(text) : parseUrlPath(text, notation === 'd' ? 'draft' : 'rfc');
    for (const dialect of ['rfc', 'draft'] as const) {
      assert.equal(formatPath(parseUrlPath(formatUrlPath(path, dialect), dialect)), formatPath(path));
    }
    if (fields !== undefined) parseFields(fields, memberAt(path).shape);
  },
  isRefusal: isRestconfRefusal,
} satisfies Target;
