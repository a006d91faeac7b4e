import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, run, tempDir } from '@weir/testkit';
import t from 'tap';
import { entryPoints, surfaceOf } from './surface.ts';

/** One file for each release, named by its commit: what `surfaceOf` gave there, and the names of its types. */
const RELEASES = join(import.meta.dirname, '../fixtures/released');

for (const file of readdirSync(RELEASES).filter((name) => name.endsWith('.json'))) {
  const { types, ...released } = JSON.parse(readFileSync(join(RELEASES, file), 'utf8'));

  t.test(`every export, setting, command, flag and route of ${file} is still there`, async (t) => {
    const names = released.commands.flatMap((line) => /^weir ([a-z][\w-]*)$/.exec(line)?.[1] ?? []);
    const present = await surfaceOf(CHECKOUT, names);
    for (const [part, lines] of Object.entries(released)) {
      t.ok(lines.length > 0);
      t.same([...new Set(lines).difference(new Set(present[part]))], [], part);
    }
  });

  t.test(`every type of ${file} can still be imported`, async (t) => {
    const folder = tempDir();
    const imports = Object.entries(await entryPoints(CHECKOUT)).map(([name, source], index) => {
      const names = types[name].map((type) => `${type} as ${type}${index}`);
      return `export type { ${names.join(', ')} } from ${JSON.stringify(source)};`;
    });
    writeFileSync(join(folder, 'types.mts'), imports.join('\n'));
    const compilerOptions = { typeRoots: [join(CHECKOUT, 'node_modules/@types')] };
    const project = { extends: join(CHECKOUT, 'tsconfig.base.json'), compilerOptions, include: ['types.mts'] };
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(project));
    t.match(await run(join(CHECKOUT, 'node_modules/.bin/tsc'), ['-p', folder]), { code: 0, stdout: /^$/ });
  });
}
