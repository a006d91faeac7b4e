import t from 'tap';
import { startServer } from './harness.ts';

const server = await startServer(t, { settings: { clustered: true } });
const { json: document, text } = await server.get('/api/openapi.json');

t.test('the document describes exactly the routes that are served', async (t) => {
  const served = server.routes
    .filter(({ method, path }) => method !== 'HEAD' && /^\/(api\/|healthz|readyz|metrics)/.test(path))
    .map(({ method, path }) => `${method.toLowerCase()} ${path.replace(/:(\w+)/g, '{$1}')}`);
  const described = Object.entries(document.paths).flatMap(([path, item]) =>
    Object.keys(item).map((method) => `${method} ${path}`),
  );
  t.ok(served.includes('get /api/devices/{id}/flows'));
  t.same(described.sort(), served.sort());
});

t.test('every reference resolves, and every parameter is explained', async (t) => {
  const names = [...text.matchAll(/"\$ref":"([^"]*)"/g)].map(([, uri]) => uri.replace('#/components/schemas/', ''));
  t.ok(names.includes('Device'));
  t.same(
    names.filter((name) => !document.components.schemas[name]),
    [],
  );
  const parameters = Object.values(document.paths).flatMap((item) =>
    Object.values(item).flatMap((op) => op.parameters ?? []),
  );
  t.same(
    parameters.filter(({ description }) => !description),
    [],
  );
});
