import { connect } from 'node:net';
import { join } from 'node:path';
import { RawPeer } from '@weir/testkit';
import { describeError } from '../src/index.ts';

/** A connection to the management socket of a new bridge. */
export async function openBridge(ovs, version) {
  const bridge = await ovs.addBridge({ version: version === 1 ? '1.0' : '1.3', ports: 2 });
  const peer = new RawPeer(connect(join(ovs.folder, `${bridge.name}.mgmt`)));
  peer.version = version;
  peer.send({ type: 'hello' });
  await peer.next('hello');

  /** Sends messages, throws if one is refused, and returns the replies. */
  async function ask(...bodies) {
    const from = peer.received.length;
    peer.send(...bodies, { type: 'barrierRequest' });
    await peer.next('barrierReply');
    const replies = peer.received.slice(from, -1);
    const error = replies.find(({ type }) => type === 'error');
    if (error) throw new Error(Object.values(describeError(error)).join(' '));
    return replies;
  }

  async function dump(request) {
    return (await ask({ type: 'multipartRequest', ...request })).flatMap(({ entries }) => entries);
  }

  return { ask, dump };
}
