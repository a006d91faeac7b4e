import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { decodeAt, Framer } from '@weir/openflow';

/** A relay between one switch and Weir that notes what Weir writes, and counts its polls. */
export async function startTap(weirPort) {
  const sockets = new Set();
  const tap = { mods: [], polls: 0, isOpen: true };
  const note = (message) => {
    if (message.type === 'bundleAdd') note(message.message);
    else if (/^(flow|group|meter)Mod$/.test(message.type)) tap.mods.push(message);
    else if (message.type === 'multipartRequest' && message.kind === 'port') tap.polls++;
  };
  const server = createServer((near) => {
    if (!tap.isOpen) return void near.destroy();
    const far = connect(weirPort, '127.0.0.1');
    const framer = new Framer();
    far.on('data', (chunk) => framer.push(chunk, (bytes, offset) => note(decodeAt(bytes, offset))));
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from.setNoDelay().on('error', () => {}));
      from.on('close', () => sockets.delete(from) && to.destroySoon()).pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    tap.isOpen = false;
    for (const socket of sockets) socket.destroy();
  };
  const stop = () => {
    cut();
    server.close();
  };
  return Object.assign(tap, { port: server.address().port, cut, stop });
}
