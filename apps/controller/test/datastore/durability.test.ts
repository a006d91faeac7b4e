import { seededRandom, startWeir, until } from '@weir/testkit';
import tap from 'tap';
import { flowOf, flowPath, NODES } from '../cluster/rig.ts';

const KILLS = 6;
const WRITERS = 6;
const BATCH = 300;

async function cookiesOf(weir, node) {
  const { status, json } = await weir.get(`${NODES}/node=${node}/flow-node-inventory:table=0?content=config`);
  return status === 404
    ? []
    : (json['flow-node-inventory:table'][0].flow ?? []).map(({ id, cookie }) => [id, Number(cookie)]);
}

tap.test('every acknowledged write is there after each SIGKILL, and no write is there in part', async (t) => {
  const weir = await startWeir({ workers: 1 });
  t.teardown(() => weir.stop());
  const random = seededRandom(3);
  /** By flow id: its cookie, or undefined once deleted. A flow with a write under way is not in it. */
  const acknowledged = new Map();
  const batch = { sent: 0, acknowledged: 0 };
  let serial = 0;
  let count = 0;

  async function succeeds(request) {
    const reply = await request.catch(() => undefined);
    if (reply?.status >= 300) throw new Error(`a write got ${reply.status}: ${reply.text}`);
    return reply !== undefined;
  }

  async function writeSingly() {
    for (;;) {
      const priority = ++serial;
      const path = flowPath('openflow:1', priority);
      for (const cookie of [1, 2, undefined].slice(0, 1 + (priority % 3))) {
        acknowledged.delete(String(priority));
        if (!(await succeeds(cookie ? weir.put(path, { flow: [flowOf(priority, cookie)] }) : weir.delete(path))))
          return;
        acknowledged.set(String(priority), cookie);
        count++;
      }
    }
  }

  async function writeBatches() {
    for (;;) {
      const cookie = ++batch.sent;
      const flow = Array.from({ length: BATCH }, (_, i) => flowOf(i + 1, cookie));
      if (!(await succeeds(weir.put('/api/devices/openflow:2/config', { flow })))) return;
      batch.acknowledged = cookie;
    }
  }

  for (let round = 1; round <= KILLS; round++) {
    const [goal, batches] = [count + 30 + random() * 100, batch.acknowledged];
    const writing = Promise.all([writeBatches(), ...Array.from({ length: WRITERS }, writeSingly)]);
    await Promise.race([
      writing,
      until(() => count >= goal && batch.acknowledged > batches, 'writes', { interval: 1 }),
    ]);
    await weir.kill('SIGKILL');
    await writing;
    await weir.restart();

    const stored = new Map(await cookiesOf(weir, 'openflow:1'));
    t.strictSame(
      [...acknowledged].filter(([id, cookie]) => stored.get(id) !== cookie),
      [],
      `round ${round}`,
    );
    const cookies = (await cookiesOf(weir, 'openflow:2')).map(([, cookie]) => cookie);
    t.strictSame([cookies.length, new Set(cookies).size], [BATCH, 1], 'one whole batch');
    t.ok(cookies[0] >= batch.acknowledged, 'and no older than the last that was acknowledged');
  }
});

tap.test('the line that says ready counts what is stored', async (t) => {
  const weir = await startWeir({ workers: 1 });
  t.teardown(() => weir.stop());
  const text = 'group_id=1,type=all\nin_port=1,actions=drop\nin_port=2,actions=group:1\n';
  await weir.patch('/api/devices/openflow:1/config', text, { headers: { 'content-type': 'text/plain' } });
  await weir.restart();
  const counts = () => weir.logs.filter(({ msg }) => msg === 'ready').map(({ stored }) => stored);
  await until(() => counts().length === 2, 'the second line');
  t.same(counts(), [
    { flows: 0, groups: 0, meters: 0 },
    { flows: 2, groups: 1, meters: 0 },
  ]);
});
