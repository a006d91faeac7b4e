import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, run } from '@weir/testkit';
import t from 'tap';
import { toolsFor } from '../testing/system-packages.ts';

/** Without the variables by which the tap that runs this file would take the inner one for its own child. */
const OUTSIDE_TAP = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^_?TAP/.test(name))
    .map((name) => [name, undefined]),
);

/** The test command's output for each of these files, and its closing line. */
async function outcome(t, sources, CI) {
  // Tap runs only files inside the project.
  mkdirSync(join(CHECKOUT, 'scripts/test/fixtures'), { recursive: true });
  const folder = mkdtempSync(join(CHECKOUT, 'scripts/test/fixtures/samples-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const files = Object.entries(sources).map(([name, source]) => {
    writeFileSync(join(folder, `${name}.mjs`), `import t from 'tap';\n${source}`);
    return join(folder, `${name}.mjs`);
  });
  const command = [join(CHECKOUT, 'scripts/test.ts'), '-j1', ...files];
  const { code, stdout } = await run(process.execPath, command, { env: { ...OUTSIDE_TAP, CI }, timeout: 120_000 });
  const blocks = stdout.split(/^(?=\S)/m);
  const byFile = Object.keys(sources).map((name) => [name, blocks.find((block) => block.includes(`/${name}.mjs (`))]);
  return { code, last: blocks.at(-1).trim(), ...Object.fromEntries(byFile) };
}

t.test('assertions, failures and skips are each counted once', async (t) => {
  const result = await outcome(t, {
    mixed: `
      t.test('outer', async (t) => t.test('inner', async (t) => { t.pass(); t.pass(); t.equal(1, 2, 'differs'); }));
      t.test('absent', { skip: 'needs a thing' }, async () => {});`,
  });
  t.equal(result.code, 1);
  t.equal(result.last, '2 passed, 1 failed, 1 skipped');
  t.match(result.mixed, /outer > inner > differs/);
  t.match(result.mixed, /skipped: absent \(needs a thing\)/);
});

t.test('under CI=true a file fails that dies, asserts nothing, or skips for any reason but the corpus', async (t) => {
  const sources = {
    dies: `t.pass(); process.kill(process.pid, 'SIGKILL');`,
    empty: '',
    skips: `t.pass(); t.test('absent', { skip: 'why' }, async () => {});`,
    corpus: `t.test('absent', { skip: 'needs the corpus (not here)' }, async () => {});`,
  };
  const result = await outcome(t, sources, 'true');
  t.match(result.dies, /^FAIL/);
  t.match(result.empty, /^FAIL.*asserted nothing/s);
  t.match(result.skips, /^FAIL.*may not be skipped: absent/s);
  t.match(result.corpus, /^skip.*skipped: absent \(needs the corpus/s);
});

t.test('only the system packages of the chosen tests are wanted', async (t) => {
  const tools = (path) => toolsFor([join(CHECKOUT, path)]).sort();
  t.same(tools('packages/sync/test/batch.test.ts'), []);
  t.same(tools('packages/cluster/test'), ['etcd']);
  t.ok(new Set(tools('.')).isSupersetOf(new Set(['chromium', 'etcd', 'mininet', 'openssl', 'ovs'])));
});
