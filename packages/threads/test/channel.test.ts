import { MessageChannel } from 'node:worker_threads';
import t from 'tap';
import { Channel } from '../src/index.ts';

function connected(t) {
  const { port1, port2 } = new MessageChannel();
  const heard = [];
  new Channel(port2, { note: (value) => void heard.push(value), echo: (value) => value });
  const channel = new Channel(port1, {});
  t.teardown(() => channel.close());
  return { channel, heard };
}

const texts = (count, word) => Array.from({ length: count }, (_, index) => (index % 7 ? `${word} ${index}` : null));

t.test('a list that is sent ahead arrives whole and in its place', async (t) => {
  const { channel, heard } = connected(t);
  for (const count of [0, 1000, 1001, 3000, 3001]) {
    const [one, other] = [texts(count, 'one'), texts(count, 'other')];
    channel.notify('note', 'before');
    channel.notify('note', { lists: [channel.sendAhead(one), channel.sendAhead(other)] });
    channel.notify('note', channel.sendAhead(other));
    t.strictSame(await channel.call('echo', { list: channel.sendAhead(one) }), { list: one });
    t.strictSame(heard.splice(0), ['before', { lists: [one, other] }, other]);
  }
});

t.test('a call that cannot be sent leaves the next list unharmed', async (t) => {
  const { channel } = connected(t);
  await t.rejects(channel.call('echo', [channel.sendAhead(texts(2500, 'lost')), () => {}]), { name: 'DataCloneError' });
  const list = texts(2500, 'kept');
  t.strictSame(await channel.call('echo', channel.sendAhead(list)), list);
});
