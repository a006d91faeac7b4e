import { needs, startEtcd, until } from '@weir/testkit';
import tap from 'tap';
import { Frames } from '../src/config/frames.ts';
import { isFormat1 } from '../src/config/steps.ts';
import { KEYS } from '../src/etcd/layout.ts';
import { flow, put, readAll } from './support/entries.ts';
import { connectEtcd, freshPrefix, open } from './support/stores.ts';

tap.test('etcd stays at format 1 for as long as a member needs that', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  t.teardown(() => server.stop());
  const etcd = freshPrefix(server.urls);
  const connection = connectEtcd(t, etcd);
  const read = async (list) => (await connection.txn({ run: [{ list }] })).replies[0].keys;
  const earlier = `${KEYS.members}earlier`;
  await connection.txn({
    run: [
      { put: KEYS.format, value: '{"format":1,"id":"x"}' },
      { put: earlier, value: '{"url":"http://earlier"}' },
    ],
  });

  const members = [await open(t, { etcd }), await open(t, { etcd })];
  const key = flow('s', 'counter', '0');
  await put(members[0].config, key);
  async function increment({ config }) {
    const match = [await config.tag({ node: 's' })];
    const entries = [{ ...key, document: String(Number(await config.get(key)) + 1) }];
    await config
      .commit([
        { op: 'require', scope: { node: 's' }, match },
        { op: 'put', entries },
      ])
      .catch((error) => {
        if (error.code !== 'precondition') throw error;
        return increment({ config });
      });
  }
  await Promise.all([...members, ...members, ...members, ...members].map(increment));
  t.equal(await members[0].config.get(key), '8', 'conditional writes lose no update');
  await members[0].config.markKnown('other');
  await t.rejects(members[0].history.rollback(1), { code: 'unavailable', message: /once every member is upgraded/ });
  await t.rejects(members[0].history.list({ limit: 1 }), { message: /once every member is upgraded/ });
  const steps = (await read(KEYS.log)).flatMap(({ value }) =>
    [...new Frames(value.subarray(value.indexOf('\n') + 1), 0)].flat(),
  );
  t.ok(steps.length > 8 && steps.every(isFormat1));
  t.match(JSON.parse((await read(KEYS.format))[0].value), { format: 1 });

  await connection.txn({ run: [{ remove: earlier }] });
  // A member that starts now finds no earlier one, and upgrades before it serves.
  members.push(await open(t, { etcd }));
  await until(() => members.every((member) => member.server.status().format === 2), 'the upgrade');
  t.match(JSON.parse((await read(KEYS.format))[0].value), { format: 2, id: 'x' });
  const before = await readAll(members[0].config);
  await put(members[0].config, flow('s', 'later'));
  for (const { history } of members) t.match(await history.list({ limit: 9 }), { oldest: 9, records: { length: 1 } });
  await members[1].history.rollback(9);
  t.strictSame(await readAll(members[2].config), before);
});
