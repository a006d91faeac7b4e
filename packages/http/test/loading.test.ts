import { execFileSync } from 'node:child_process';
import t from 'tap';

const SCRIPT = `
import { registerHooks } from 'node:module';
const urls = [];
registerHooks({ load: (url, context, next) => urls.push(url) && next(url, context) });
await import(${JSON.stringify(import.meta.resolve('../src/index.ts'))});
console.log([...urls, ...process.moduleLoadList].join('\\n'));`;

t.test('what only some requests need is not loaded at start', async (t) => {
  const loaded = execFileSync(process.execPath, ['--input-type=module', '-e', SCRIPT], { encoding: 'utf8', env: {} });
  t.match(loaded, '/fastify/');
  for (const name of ['undici', 'zod', 'prom-client', 'saxes', 'uuid']) t.notOk(loaded.includes(`/${name}/`), name);
});
