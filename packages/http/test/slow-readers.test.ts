import { once } from 'node:events';
import { connect } from 'node:net';
import { until } from '@weir/testkit';
import t from 'tap';
import { messageOf, startServer } from './harness.ts';

const PATH = '/api/alarms';
/** More than the kernel holds for a reader that takes nothing. */
const STUCK = 16 * 2 ** 20;
const SMALL = 64 * 1024;
const ROOM = 100_000;

async function setUp(t, unreadReplyCharacters) {
  const server = await startServer(t, { limits: { unreadReplyCharacters } });
  const sizes = [];
  const alarms = (length) => [{ message: 'x'.repeat(length), firstAt: 0, lastAt: 0 }];
  server.engine.alarms = async () => alarms(0);
  const frame = (await server.get(PATH)).text.length;
  server.engine.alarms = async () => alarms(sizes.shift() - frame);
  function read(size) {
    sizes.push(size);
    return server.get(PATH);
  }
  async function stall(...wanted) {
    sizes.push(...wanted);
    const socket = connect(server.port, '127.0.0.1');
    t.teardown(() => socket.destroy());
    socket.write(`GET ${PATH} HTTP/1.1\r\nHost: localhost\r\n\r\n`.repeat(wanted.length));
    await once(socket, 'readable');
    await until(() => sizes.length === 0, 'every request to be answered');
    return socket;
  }
  const served = (size) => until(async () => (await read(size)).status === 200, 'room for the reply');
  return { read, stall, served };
}

t.test('unread replies share one budget, and one that has been read leaves it', async (t) => {
  const { read, stall, served } = await setUp(t, STUCK + ROOM);
  const socket = await stall(STUCK);
  t.equal((await read(ROOM)).text.length, ROOM);
  const refusal = await read(ROOM + 1);
  t.match(refusal, { status: 503, headers: { 'retry-after': '1' } });
  t.match(messageOf(refusal), 'too many large replies');
  socket.resume();
  await t.resolves(served(ROOM + 1));
});

t.test('one reply is always let through, small ones go on, and a lost connection frees all it held', async (t) => {
  const alone = await setUp(t, 1);
  const first = await alone.stall(STUCK);
  t.equal((await alone.read(SMALL)).status, 200);
  t.equal((await alone.read(SMALL + 1)).status, 503);
  first.destroy();

  const { read, stall, served } = await setUp(t, STUCK + ROOM);
  const pipelined = await stall(STUCK, ROOM);
  t.equal((await read(ROOM)).status, 503);
  pipelined.destroy();
  await t.resolves(served(STUCK + 1));
});
