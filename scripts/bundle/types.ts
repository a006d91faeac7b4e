import { execFileSync } from 'node:child_process';
import { globSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { LIBRARIES, ROOT, workspaceEntries } from './workspace.ts';

function specifier(from: string, to: string): string {
  return `./${relative(dirname(from), to)}`;
}

/** Writes the declarations of what users import: the source tree's shape under types/, and one file per library. */
export function bundleTypes(outdir: string): void {
  const entries = workspaceEntries();
  const outDir = join(outdir, 'types');
  const emitted = (source: string): string => join(outDir, relative(ROOT, source));
  const project = join(outdir, 'tsconfig.json');
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: ROOT,
    outDir,
    typeRoots: [join(ROOT, 'node_modules/@types')],
    paths: Object.fromEntries([...entries].map(([name, file]) => [name, [file]])),
  };
  const files = Object.values(LIBRARIES);
  writeFileSync(
    project,
    JSON.stringify({ extends: join(ROOT, 'tsconfig.base.json'), compilerOptions, files, include: [] }),
  );
  execFileSync(join(ROOT, 'node_modules/.bin/tsc'), ['-p', project], { stdio: 'inherit' });
  rmSync(project);

  for (const name of globSync('**/*.d.ts', { cwd: outDir })) {
    const file = join(outDir, name);
    const text = readFileSync(file, 'utf8').replace(/(?<=['"])@weir\/[\w/-]+(?=['"])/g, (entry) => {
      const source = entries.get(entry);
      return source ? specifier(file, emitted(source)) : entry;
    });
    writeFileSync(file, text);
  }
  for (const [name, source] of Object.entries(LIBRARIES)) {
    const file = join(outdir, `${name}.d.ts`);
    writeFileSync(file, `/// <reference types="node" />\nexport * from '${specifier(file, emitted(source))}';\n`);
  }
}
