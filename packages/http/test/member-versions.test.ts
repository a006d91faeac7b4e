import { once } from 'node:events';
import { createServer } from 'node:http';
import { flowConfig } from '@weir/model/compile';
import { parseFlow } from '@weir/openflow';
import tap from 'tap';
import { HTTP_LIMITS } from '../src/common/limits.ts';
import { sparingEarlierMembers } from '../src/members/earlier-members.ts';
import { Members } from '../src/members/members.ts';
import { inProtocol1 } from '../src/members/routed-device.ts';

/** This member, and one other that answers every call as an earlier version answers those that it lacks. */
async function besideEarlier(t) {
  const server = createServer((_request, response) => response.writeHead(501).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const earlier = { name: 'earlier', url: `http://127.0.0.1:${server.address().port}`, devices: 0, protocol: 1 };
  const members = new Members({
    settings: { member: 'self', clustered: true },
    limits: HTTP_LIMITS,
    controller: { cluster: async () => ({ connected: true, members: [earlier], owners: {} }) },
    local: { deviceIds: async () => ['openflow:1'], alarms: async () => [] },
    key: { get: async () => 'key' },
    log: { warn() {} },
  });
  const stop = () => server.close().closeAllConnections();
  t.teardown(() => [members.close(), stop()]);
  return { members, stop };
}

tap.test('a member that lacks a call is left out of the answer, and is not taken for silent', async (t) => {
  const { members } = await besideEarlier(t);
  t.strictSame(await members.gather('deviceIds'), [{ member: 'self', value: ['openflow:1'] }]);
  t.match(members.peers, [{ protocol: 1, silent: false, failure: undefined }]);
});

tap.test('a member that stays in the cluster but cannot be called raises an alarm in time', async (t) => {
  const { members, stop } = await besideEarlier(t);
  stop();
  await members.gather('deviceIds');
  t.strictSame(await members.local.alarms(), []);
  members.peers[0].failure.since -= 10_000;
  t.match(await members.local.alarms(), [{ kind: 'member-unreachable', message: /member earlier cannot be called/ }]);
});

tap.test('an earlier member is asked for a whole device in place of tables', async (t) => {
  t.same(inProtocol1('settle', [7, { entries: [], tables: [0, 1], limit: 9 }, 50]), [7, { limit: 9 }, 50]);
  t.same(inProtocol1('status', [{ entries: [], state: 'failed' }]), [{ entries: [], state: 'failed' }]);
});

tap.test('what an earlier member cannot compile is not stored while it is there', async (t) => {
  const members = { peers: [{ name: 'old', protocol: 1 }] };
  const { config } = sparingEarlierMembers({ config: { commit: async () => 'stored' } }, members);
  const write = (data) => config.commit([{ op: 'put', entries: [{ document: JSON.stringify(data) }] }]);
  const cloning = flowConfig(parseFlow('arp,actions=clone(output:2)'), 4);
  await t.rejects(write(cloning), { status: 503, message: /member old runs an earlier version/ });
  t.equal(await write(flowConfig(parseFlow('arp,actions=output:2'), 4)), 'stored');
  members.peers[0].protocol = 2;
  t.equal(await write(cloning), 'stored');
});
