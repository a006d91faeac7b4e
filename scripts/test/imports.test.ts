import { globSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { CHECKOUT } from '@weir/testkit';
import t from 'tap';

/** What each package's source may import. The manual's architecture page has the same table. */
const MAY_IMPORT = {
  'packages/openflow': [],
  'packages/datastore': ['openflow', 'openflow/string-map'],
  'packages/sync': ['openflow', 'openflow/string-map'],
  'packages/cluster': [],
  'packages/engine': ['openflow', 'datastore', 'sync', 'cluster'],
  'packages/restconf': ['openflow', 'openflow/string-map', 'datastore', 'engine/control'],
  'packages/applications': ['openflow', 'engine'],
  'packages/testkit': ['openflow'],
  // Only the types of the HTTP API's replies.
  'apps/console': ['restconf/api'],
  'apps/controller': 'all',
};

const WITHOUT_IO = ['packages/openflow', 'packages/sync'];

function faults(folder, file, source) {
  const specifiers = [...source.matchAll(/(?:\bfrom |\bimport ?\(?)'([^'\n]+)'/g)].map(([, specifier]) => specifier);
  const allowed = MAY_IMPORT[folder];
  return specifiers.filter((specifier) => {
    if (specifier.startsWith('.')) return relative(folder, join(dirname(file), specifier)).startsWith('..');
    if (specifier.startsWith('@weir/')) return allowed !== 'all' && !allowed.includes(specifier.slice('@weir/'.length));
    return WITHOUT_IO.includes(folder) && specifier !== 'node:buffer';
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
    const files = globSync(`${folder}/src/**/*.ts`, { cwd: CHECKOUT });
    t.ok(files.length > 0);
    const found = files.flatMap((file) =>
      faults(folder, file, readFileSync(join(CHECKOUT, file), 'utf8')).map((specifier) => `${file}: ${specifier}`),
    );
    t.same(found, []);
  });
}
