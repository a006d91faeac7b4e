import { PassThrough } from 'node:stream';
import t from 'tap';
import { Pacing } from '../src/connection/pacing.ts';

const MIB = 1024 * 1024;

function readWith(unsent) {
  const socket = Object.defineProperty(new PassThrough(), 'writableLength', { value: unsent });
  const pacing = new Pacing(socket);
  pacing.afterRead(8, 0);
  return { socket, pacing };
}

t.test('reading pauses at 1 MiB of unsent output, until that drains', async (t) => {
  t.notOk(readWith(MIB - 1).socket.isPaused());
  const { socket } = readWith(MIB);
  t.ok(socket.isPaused());
  socket.emit('drain');
  t.notOk(socket.isPaused());
});

t.test('the pause ends after a second, and comes again only after a drain', async (t) => {
  const { socket, pacing } = readWith(MIB);
  pacing.tick(999);
  t.ok(socket.isPaused());
  pacing.tick(1000);
  t.notOk(socket.isPaused());
  pacing.afterRead(8, 1001);
  t.notOk(socket.isPaused());
  socket.emit('drain');
  pacing.afterRead(8, 1002);
  t.ok(socket.isPaused());
});
