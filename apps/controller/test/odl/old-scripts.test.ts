import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { needs, startWeir, tempDir } from '@weir/testkit';
import t from 'tap';
import { apply, flow, flowUrl, group, meter, nodeUrl, output, polled, startWithBridge, XML } from './harness.ts';

t.test('what scripts for older releases read and write', { skip: needs('ovs') }, async (t) => {
  const { weir, bridge, rpc } = await startWithBridge(t);
  const TABLE = `${nodeUrl()}/table=0`;

  t.test('add-flow means table 0 unless it says otherwise', async (t) => {
    t.equal((await rpc('sal-flow:add-flow', { priority: 1 })).status, 204);
    t.same(await bridge.flows(), ['priority=1 actions=drop']);
  });

  t.test("a table's aggregate statistics are those that the switch itself gives", async (t) => {
    await weir.put(`${flowUrl('a')}?wait`, {
      flow: flow('a', { match: { 'in-port': '1' }, instructions: apply(output(2)) }),
    });
    for (const port of [1, 1, 2])
      await bridge.ofctl('packet-out', `in_port=${port} packet=${'02'.repeat(60)} actions=table`);
    const url = `${TABLE}/opendaylight-flow-statistics:aggregate-flow-statistics`;
    const sums = await polled(weir, url, (sums) => sums['packet-count'] === '3');
    t.match(
      await bridge.ofctl('dump-aggregate'),
      `packet_count=3 byte_count=${sums['byte-count']} flow_count=${sums['flow-count']}`,
    );
    t.same(await polled(weir, url.replace('table=0', 'table=1')), {
      'flow-count': 0,
      'packet-count': '0',
      'byte-count': '0',
    });
    t.match((await weir.get(`${TABLE}?content=nonconfig&fields=aggregate-flow-statistics`)).text, '"flow-count":2');
  });

  t.test('a group and a meter have their description a second time', async (t) => {
    await weir.patch(`${nodeUrl()}?wait`, { node: { id: 'openflow:1', group: group(1, 2), meter: meter(500) } });
    t.match(await polled(weir, `${nodeUrl()}/group=1/group-desc`), group(1, 2));
    t.match(await polled(weir, `${nodeUrl()}/meter=1/meter-config-stats`), meter(500));
  });

  t.test('the local port answers to its number too', async (t) => {
    t.equal((await polled(weir, `${nodeUrl()}/node-connector=openflow:1:4294967294`)).id, 'openflow:1:LOCAL');
  });

  t.test('an identity in XML has the prefix x', async (t) => {
    await weir.put(flowUrl('r'), {
      flow: flow('r', { match: { 'extension-list': { 'extension-key': 'nxm-nx-reg0-key' } } }),
    });
    t.match(
      (await weir.get(`${flowUrl('r')}?content=config`, XML)).text,
      '<extension-key xmlns:x="urn:opendaylight:openflowplugin:extension:nicira:match">x:nxm-nx-reg0-key</extension-key>',
    );
  });
});

t.test('the settings for old clients, from a file', async (t) => {
  const file = join(tempDir('settings'), 'weir.yaml');
  const settings = 'cors-origins: [HTTP://App.example:9000/]\ndraft-create-status: 200\ndraft-streams: websocket\n';
  writeFileSync(file, `${settings}draft-streams-port: 0\n`);
  const weir = await startWeir({ workers: 1, args: ['--config', file] });
  t.teardown(() => weir.stop());
  const headers = { origin: 'http://app.example:9000' };
  t.equal((await weir.put('/restconf/config/nodes/node/n', { node: { id: 'n' } }, { headers })).status, 200);
  t.match((await weir.json('/restconf/streams/stream/data-change-event-subscription/nodes')).location, /^ws:/);
});
