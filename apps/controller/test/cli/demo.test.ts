import { readdirSync } from 'node:fs';
import { CHECKOUT, Child, httpRequest, runWeir, tempDir, until } from '@weir/testkit';
import t from 'tap';

async function startDemo(t) {
  const folder = tempDir('demo');
  const env = { TMPDIR: folder, WEIR_WORKERS: 'not for the demo' };
  const demo = new Child(process.execPath, [`${CHECKOUT}/apps/controller`, 'demo', '--port', '0'], { env });
  t.teardown(() => demo.stop());
  await demo.until(() => demo.stdout.includes('\n'), 'the address');
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(demo.stdout);
  return { demo, folder, env, url, port };
}

t.test('the demo has links, traffic a refused flow and a fault to find, and leaves nothing behind', async (t) => {
  const { demo, folder, env, url, port } = await startDemo(t);
  const get = async (path) => (await httpRequest(url, 'GET', `/api/${path}`)).json;

  await until(async () => (await get('topology')).links.length === 16, 'eight cables');
  for (const kind of ['flows?id=to-10.0.2.1', 'groups', 'meters']) {
    await until(
      async () => (await get(`devices/openflow:12/${kind}`)).entries[0].counters.packets !== '0',
      `traffic in ${kind}`,
    );
  }
  await until(async () => (await get('summaries')).every(({ pending }) => pending === 0), 'config to settle');
  t.same(
    (await get('summaries')).filter(({ failed }) => failed > 0).map(({ node, failed }) => [node, failed]),
    [['openflow:11', 1]],
  );

  await until(async () => (await get('hosts')).length === 8, 'the hosts');
  t.match(
    (await get('trace?from=10.0.1.1&to=10.0.3.2')).summary,
    /on leaf3: flow printer .* leaf3-eth5, which is down/,
  );
  t.same(
    (await get('check')).findings.map(({ kind, flow }) => `${kind} ${flow.id}`),
    ['black-hole printer', 'down-port printer'],
  );

  t.match(
    await runWeir(['demo', '--port', port], { env }),
    { code: 3, stderr: /--port/ },
    'a second one finds the port taken',
  );

  t.match(await demo.stop(), { code: 0 });
  t.same(
    readdirSync(folder).filter((name) => name.startsWith('weir-demo')),
    [],
  );
});

t.test('a demo that is killed leaves no controller running', async (t) => {
  const { demo } = await startDemo(t);
  // The controller shares the demo's standard error, so this resolves only once both have ended.
  t.match(await demo.kill('SIGKILL'), { signal: 'SIGKILL' });
});
