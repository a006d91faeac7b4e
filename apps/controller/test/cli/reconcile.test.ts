import { setImmediate } from 'node:timers/promises';
import t from 'tap';
import { Client } from '../../src/cli/client.ts';
import { reconcile } from '../../src/cli/config/reconcile.ts';
import { EXIT, Failure } from '../../src/cli/failure.ts';

t.test('reconcile works on eight devices at once, and the ninth waits its turn', async (t) => {
  const calls = [];
  t.capture(Client.prototype, 'call', () => {
    calls.push(Promise.withResolvers());
    return calls.at(-1).promise;
  });
  const devices = Array.from({ length: 10 }, (_, dpid) => `openflow:${dpid}`);
  const done = reconcile(devices, { url: 'http://127.0.0.1:1', timeout: 1 });
  await setImmediate();
  t.equal(calls.length, 8);
  calls[0].resolve({});
  await setImmediate();
  t.equal(calls.length, 9);
  calls[1].reject(new Failure(EXIT.denied, 'refused'));
  await t.rejects(done, { exitCode: EXIT.denied }, 'refused credentials end the command');
});
