import t from 'tap';
import { ApplicationHost } from '../src/application/host.ts';

async function warningsFor(...starts) {
  const warnings = [];
  const log = { child: () => log, warn: (message) => warnings.push(message) };
  const host = new ApplicationHost({ worker: 0, log, backlog: {} });
  for (const [index, start] of starts.entries()) await host.start({ name: `app${index}`, start }, 0);
  host.warnOfUnknownEvents();
  return warnings;
}

const listenTo = (type) => (app) => app.on(type, () => {});

t.test('a listener for an event that nothing can raise is pointed out', async (t) => {
  t.match(await warningsFor(listenTo('packet-in')), [/"packet-in".*packet-received/]);
  t.same(await warningsFor(listenTo('packet-received'), listenTo('device-connected')), []);
  t.same(await warningsFor(listenTo('greeting'), (app) => app.translate({ type: 'experimenter' }, () => {})), []);
});

t.test('a translator for an unknown version is refused by name', async (t) => {
  const start = (app) => app.translate({ type: 'experimenter', version: '1.3' }, () => {});
  await t.rejects(warningsFor(start), { message: /version must be 1 \(OpenFlow 1.0\) or 4 \(1.3\), not "1.3"/ });
});
