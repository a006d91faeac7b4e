import assert from 'node:assert/strict';
import { test } from 'node:test';
import { simulate } from 'weir/testkit';

test('hosts reach each other, and are learned', async () => {
  await using net = await simulate({ apps: [new URL('./app.ts', import.meta.url)], topo: 'linear,2' });

  assert.deepEqual(await net.pingAll(), []);
  assert.deepEqual((await net.request('GET', '/apps/learner/table')).body, {
    'openflow:1': { '00:00:00:00:00:01': 1, '00:00:00:00:00:02': 2 },
    'openflow:2': { '00:00:00:00:00:01': 2, '00:00:00:00:00:02': 1 },
  });
  assert.deepEqual(net.errors, []);
});
