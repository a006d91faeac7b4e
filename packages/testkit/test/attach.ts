import { once } from 'node:events';
import { createServer } from 'node:net';
import { describeError } from '@weir/openflow';
import { RawPeer } from '../src/index.ts';

/** Plays a controller. `dial` gets the port to connect a switch to. */
export async function attach(t, version, dial) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const [[socket]] = await Promise.all([once(server, 'connection'), dial(server.address().port)]);
  server.close();
  const peer = new RawPeer(socket);
  t.teardown(() => peer.stop());
  peer.version = version;
  peer.send({ type: 'hello' });
  await peer.next('hello');

  /** Sends messages and a barrier, and returns the names of the errors that came in between. */
  async function errorsOf(...messages) {
    const start = peer.received.length;
    peer.send(...messages, { type: 'barrierRequest' });
    await peer.next('barrierReply');
    const errors = peer.received.slice(start).filter(({ type }) => type === 'error');
    return errors.map((error) => describeError(error).code);
  }

  /** Returns the parts of the reply. */
  async function parts(request) {
    peer.send({ type: 'multipartRequest', ...request });
    const all = [await peer.next('multipartReply')];
    while (all.at(-1).more) all.push(await peer.next('multipartReply'));
    return all;
  }

  const dump = async (request) => (await parts(request)).flatMap((part) => part.entries);
  await errorsOf();
  return Object.assign(peer, { errorsOf, parts, dump });
}

export const attachTo = (t, device, options) => attach(t, device.version, (port) => device.connect(port, options));
