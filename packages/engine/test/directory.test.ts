import { setImmediate as nextTurn } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { SingleNode } from '@weir/cluster';
import { Channel } from '@weir/threads';
import { pino } from 'pino';
import t from 'tap';
import { Alarms } from '../src/main/alarms.ts';
import { Directory } from '../src/main/directory.ts';

t.test('of two live switches that wait behind a dead one, the first stays', async (t) => {
  const alarms = new Alarms(pino({ enabled: false }));
  const directory = new Directory(new SingleNode('one'), alarms, 60_000);
  const { port1, port2 } = new MessageChannel();
  t.teardown(() => port1.close());
  const link = { alive: true, channel: new Channel(port1, { claim: (peer) => directory.claim('sw', link, peer) }) };
  const live = new Set();
  const evicted = [];
  const main = new Channel(port2, { probe: (epoch) => live.has(epoch), evict: (epoch) => void evicted.push(epoch) });
  const connect = async (peer) => {
    const outcome = await main.call('claim', peer);
    live.add(outcome);
    return outcome;
  };

  const dead = await main.call('claim', 'dead');
  await nextTurn();
  const [first, second] = await Promise.all([connect('first'), connect('second')]);
  t.same(evicted, [dead]);
  t.equal(directory.find('sw').epoch, first);
  t.match(second, /kept the one at first, refused the one at second/);
});
