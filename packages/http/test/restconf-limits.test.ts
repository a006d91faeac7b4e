import { DatastoreError } from '@weir/datastore';
import t from 'tap';
import { MAX_STREAMS, StreamRegistry } from '../src/restconf/stream-registry.ts';
import { MAX_EVENT_LENGTH } from '../src/restconf/streams/change-text.ts';
import { dataChangeStream } from '../src/restconf/streams/data-changes.ts';
import { MAX_ATTEMPTS, transact } from '../src/restconf/write/transaction.ts';

t.test('a write gives up after a bounded number of conflicts', async (t) => {
  const contended = (conflicts) => ({
    async commit() {
      if (conflicts-- > 0) throw new DatastoreError('conflict', 'somebody else wrote first');
      return { revision: 1, existed: [] };
    },
  });
  await t.resolves(transact(contended(MAX_ATTEMPTS - 1), async () => {}));
  await t.rejects(
    transact(contended(MAX_ATTEMPTS), async () => {}),
    { code: 'conflict' },
  );
});

t.test('stream names are bounded, and the oldest goes first', async (t) => {
  const values = new Map();
  values.setIfAbsent = (name, value) => values.getOrInsert(name, value);
  const streams = new StreamRegistry(values);
  const names = [];
  for (let index = 0; index < MAX_STREAMS; index++)
    names.push(await streams.create({ notifications: [`${index}`] }, 'admin'));
  t.equal(await streams.create({ notifications: ['0'] }, 'admin'), names[0], 'one subject has one name');
  t.equal(streams.list().length, MAX_STREAMS);

  const newest = await streams.create({ notifications: ['one more'] }, 'admin');
  t.same(
    [names[0], names[1], newest].map((name) => Boolean(streams.find(name))),
    [false, true, true],
  );
  t.equal(values.size, MAX_STREAMS);
});

t.test('an event that is too long goes out without its data', async (t) => {
  const { render } = await dataChangeStream(
    {},
    { path: '/nodes', datastore: 'CONFIGURATION', scope: 'SUBTREE' },
    'json',
  );
  const event = async (length) => {
    const after = JSON.stringify({ id: 'f', 'flow-name': 'x'.repeat(length) });
    const [{ data }] = await render({
      type: 'config-changed',
      time: 0,
      change: { node: 'n', kind: 'flow', table: 0, id: 'f', before: null, after },
    });
    return JSON.parse(data)['ietf-restconf:notification']['sal-remote:data-changed-notification'][
      'data-change-event'
    ][0];
  };
  t.same(Object.keys(await event(MAX_EVENT_LENGTH - 500)), ['path', 'operation', 'data']);
  t.same(Object.keys(await event(MAX_EVENT_LENGTH)), ['path', 'operation']);
});
