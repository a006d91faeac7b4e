import { globSync, readFileSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/** What users import, by its name in dist/. */
export const LIBRARIES = {
  library: join(ROOT, 'apps/controller/src/library/index.ts'),
  testkit: join(ROOT, 'apps/controller/src/library/testkit.ts'),
};

export interface Manifest {
  name: string;
  folder: string;
  exports?: Record<string, string>;
  dependencies?: Record<string, string>;
}

export function readManifest(folder: string): Manifest {
  return { ...JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')), folder };
}

export function workspacePackages(): Manifest[] {
  return globSync('{apps,packages}/*/package.json', { cwd: ROOT }).map((file) =>
    readManifest(join(ROOT, dirname(file))),
  );
}

/** The file behind each `@weir/...` specifier. When npm installs from git, nothing links the packages together. */
export function workspaceEntries(): Map<string, string> {
  return new Map(
    workspacePackages().flatMap(({ name, folder, exports = {} }) =>
      Object.entries(exports).map(([entry, file]) => [posix.join(name, entry), join(folder, file)] as const),
    ),
  );
}
