import { globSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { CHECKOUT } from '@weir/testkit';
import t from 'tap';
import { importCycles, importsOf } from '../testing/cycles.ts';

/** What each package's source may import. The manual's architecture page has the same table. */
const MAY_IMPORT = {
  'packages/openflow': [],
  'packages/threads': [],
  'packages/etcd': ['threads'],
  'packages/model': ['openflow'],
  'packages/sync': ['openflow'],
  'packages/pipeline': ['openflow'],
  'packages/datastore': ['openflow', 'threads', 'etcd'],
  'packages/cluster': ['threads', 'etcd'],
  'packages/engine': ['openflow', 'threads', 'sync', 'datastore', 'cluster'],
  'packages/http': ['openflow', 'threads', 'model', 'pipeline', 'datastore', 'engine/control'],
  'packages/applications': ['openflow', 'engine'],
  'packages/testkit': ['openflow', 'pipeline'],
  // Only the types of the HTTP API's replies.
  'apps/console': ['http/api'],
  'apps/controller': 'all',
  // They import `weir` by that name, as a user's application does.
  'apps/examples': [],
};

/** The packages that do no I/O, each with the only outside modules that it may use. */
const WITHOUT_IO = {
  'packages/openflow': ['node:buffer'],
  'packages/sync': ['node:buffer'],
  'packages/pipeline': ['node:buffer'],
  // From node:net it takes only the checks of an address's text, and from node:v8 the size of the heap.
  'packages/model': ['node:buffer', 'node:crypto', 'node:net', 'node:timers/promises', 'node:v8', 'saxes'],
};

const sourcesIn = (pattern) =>
  new Map(
    globSync(pattern, { cwd: CHECKOUT, exclude: ['**/node_modules'] }).map((file) => [
      file,
      readFileSync(join(CHECKOUT, file), 'utf8'),
    ]),
  );

function faults(folder, file, source) {
  const allowed = MAY_IMPORT[folder];
  return importsOf(source).filter((specifier) => {
    if (specifier.startsWith('.')) return relative(folder, join(dirname(file), specifier)).startsWith('..');
    if (!specifier.startsWith('@weir/')) return WITHOUT_IO[folder]?.includes(specifier) === false;
    // A package's name stands for all its entry points, except the engine's, whose others are for wiring.
    const entry = specifier.slice('@weir/'.length);
    const name = entry.startsWith('engine/') ? entry : entry.split('/')[0];
    return allowed !== 'all' && !allowed.includes(entry) && !allowed.includes(name);
  });
}

t.test('the table covers every package', async (t) => {
  t.same(globSync('{packages,apps}/*', { cwd: CHECKOUT }).sort(), Object.keys(MAY_IMPORT).sort());
});

t.test('the check sees each kind of wrong import', async (t) => {
  const source = `
    import type { A } from '@weir/engine';
    import { b } from '../../engine/src/index.ts';
    export * from './fine.ts';
    const fs = await import('node:fs');`;
  t.same(faults('packages/sync', 'packages/sync/src/a.ts', source), [
    '@weir/engine',
    '../../engine/src/index.ts',
    'node:fs',
  ]);
});

for (const folder of Object.keys(MAY_IMPORT)) {
  t.test(`${folder} imports only what it may`, async (t) => {
    const sources = [...sourcesIn(`${folder}/src/**/*.ts`)];
    t.ok(sources.length > 0);
    const found = sources.flatMap(([file, source]) => faults(folder, file, source).map((name) => `${file}: ${name}`));
    t.same(found, []);
  });
}

t.test('the check sees cycles between files and between folders', async (t) => {
  const cycles = (files) => importCycles(new Map(Object.entries(files)));
  t.same(cycles({ 'a.ts': "import './b.ts'", 'b.ts': "import type { A } from './a.ts'" }), ['a.ts > b.ts > a.ts']);
  t.same(cycles({ 'x/a.ts': "import '../y/b.ts'", 'y/c.ts': "export * from '../x/d.ts'" }), ['x > y > x']);
  t.same(cycles({ 'x/a.ts': "import '../y/b.ts'; import './d.ts'", 'x/d.ts': "import '../y/c.ts'" }), []);
});

t.test('no files and no folders import each other', async (t) => {
  t.same(importCycles(sourcesIn(['{packages,apps}/*/src/**/*.ts', 'scripts/**/*.ts'])), []);
});

t.test('only the codec compares version numbers', async (t) => {
  const comparison = /\bversion\b\]? *(?:[!=]==?|[<>]=?) *[1-6]\b/i;
  t.match('device.version === 4', comparison);
  const sources = [...sourcesIn('{packages,apps}/*/src/**/*.ts')].filter(
    ([file]) => !file.startsWith('packages/openflow/'),
  );
  t.same(
    sources.filter(([, source]) => comparison.test(source)).map(([file]) => file),
    [],
  );
});
