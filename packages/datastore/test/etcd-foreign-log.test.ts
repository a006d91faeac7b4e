import { needs, startEtcd, startProxy, until } from '@weir/testkit';
import tap from 'tap';
import { FrameWriter } from '../src/config/frames.ts';
import { flow, put } from './support/entries.ts';
import { connectEtcd, freshPrefix, open } from './support/stores.ts';

tap.test('a log that cannot be joined to the copy', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  t.teardown(() => server.stop());

  /** Waits until the member has either complained or taken the flow, and tells whether it complained. */
  async function refuses({ log, config }, id, pattern) {
    const complained = () => log.lines.some(({ reason }) => pattern.test(reason));
    await until(async () => complained() || (await config.get(flow('s', id))), 'the member to read the log');
    return complained() && !(await config.get(flow('s', id)));
  }

  t.test('etcd was restored, and has been written to since', async (t) => {
    const proxy = await startProxy(server.members[0].port);
    t.teardown(() => proxy.stop());
    const etcd = freshPrefix(server.urls);
    const stale = await open(t, { etcd: { ...etcd, endpoints: [`http://127.0.0.1:${proxy.port}`] } });
    await put(stale.config, flow('s', 'kept'));
    await put(stale.config, flow('s', 'lost'));
    proxy.reset();

    // The end of the log that the member knew is gone, and what follows is numbered beyond it.
    await put((await open(t, { etcd })).config, flow('s', 'new'));
    const connection = connectEtcd(t, etcd);
    const [{ keys }] = (await connection.txn({ run: [{ list: 'config/log/' }] })).replies;
    await connection.txn({ run: [{ remove: keys.sort((a, b) => a.revision - b.revision)[1].key }] });

    proxy.heal();
    t.ok(await refuses(stale, 'new', /emptied or restored/));
    await t.rejects(put(stale.config, flow('s', 'more')), { code: 'unavailable', message: /emptied or restored/ });
  });

  t.test('the newest record has been removed', async (t) => {
    const etcd = freshPrefix(server.urls);
    const first = await open(t, { etcd });
    await put(first.config, flow('s', 'lost'));
    await first.server.close();
    await connectEtcd(t, etcd).txn({ run: [{ removeAll: 'config/log/' }] });
    const { config } = await open(t, { etcd });
    t.equal((await config.count({})).flow, 0, 'a read does not wait for it');
    t.equal((await put(config, flow('s', 'new'))).revision, 1);
  });

  t.test('a record holds a step from a later version', async (t) => {
    const etcd = freshPrefix(server.urls);
    const member = await open(t, { etcd });
    const writer = new FrameWriter();
    writer.add([{ op: 'rename' }, { op: 'put', runs: [{ node: 's', section: 2, ids: ['new'], documents: ['{}'] }] }]);
    const { bytes, size } = writer.finish();
    const value = Buffer.concat([Buffer.from(`${JSON.stringify({ size, bulk: false, parts: 0 })}\n`), bytes]);
    await connectEtcd(t, etcd).txn({
      run: [
        { put: 'config/head', value: '' },
        { put: 'config/log/later', value },
      ],
    });
    t.ok(await refuses(member, 'new', /"rename".*newer Weir/));
  });
});
