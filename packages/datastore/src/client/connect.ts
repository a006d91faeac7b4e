import type { MessagePort } from 'node:worker_threads';
import { Channel } from '@weir/threads';
import type { Datastore } from '../datastore.ts';
import { DatastoreError } from '../errors.ts';
import type { ClientCalls, ServerCalls } from '../protocol.ts';
import { ConfigClient } from './config.ts';
import { historyClient } from './history.ts';
import { OperationalClient } from './operational.ts';
import { ValuesClient } from './values.ts';

/** Connects through a port whose other end was given to the server's `attach`. */
export async function connectDatastore(port: MessagePort): Promise<Datastore> {
  const calls: ClientCalls = {
    snapshot: (...args) => config.receiveSnapshot(...args),
    changes: (...args) => config.receiveChanges(...args),
    value: (...args) => values.receive(...args),
    events: (...args) => operational.receive(...args),
  };
  const server = new Channel<ServerCalls>(port, calls, {
    errors: [DatastoreError],
    closedError: () => new DatastoreError('unavailable', 'the datastore has stopped'),
  });
  const config = new ConfigClient(server);
  const values = new ValuesClient(server);
  const operational = new OperationalClient(server);
  await server.call('hello');
  const status: Datastore['status'] = () => server.call('status');
  return { config, history: historyClient(server), values, operational, status, close: () => server.close() };
}
