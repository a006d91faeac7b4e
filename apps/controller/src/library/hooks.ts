import { realpathSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { pathToFileURL } from 'node:url';

const LIBRARY = new URL('./index.ts', import.meta.url).href;

/**
 * Lets these application files be loaded from anywhere. `weir` always means the running Weir, so it need not be
 * installed beside them. They, and the TypeScript they import, are ES modules whatever their package.json says:
 * the one that `npm init` writes says `commonjs`.
 */
export function prepareApplicationImports(files: string[]): void {
  if (files.length === 0) return;
  const applications = new Set(files.map((file) => pathToFileURL(realpathSync(file)).href));
  registerHooks({
    resolve(specifier, context, next) {
      const found = next(specifier === 'weir' ? LIBRARY : specifier, context);
      const imported = applications.has(context.parentURL ?? '') && specifier.startsWith('.');
      if (imported && found.url.endsWith('.ts')) applications.add(found.url);
      if (!applications.has(found.url) || !/\.[jt]s$/.test(found.url)) return found;
      return { ...found, format: found.url.endsWith('.ts') ? 'module-typescript' : 'module' };
    },
  });
}
