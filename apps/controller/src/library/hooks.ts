import { realpathSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { pathToFileURL } from 'node:url';

const LIBRARY = new URL('./index.ts', import.meta.url).href;
const applications = new Set<string>();
const scripts = new Set<string>();

/** The URLs of the application files, and of the modules beside them that they have imported so far. */
export function applicationModules(): string[] {
  return [...applications, ...scripts];
}

/**
 * Lets these application files be loaded from anywhere. `weir` always means the running Weir, so it need not be
 * installed beside them. They, and the TypeScript they import, are ES modules whatever their package.json says:
 * the one that `npm init` writes says `commonjs`.
 */
export function prepareApplicationImports(files: string[]): void {
  if (files.length === 0) return;
  for (const file of files) applications.add(pathToFileURL(realpathSync(file)).href);
  registerHooks({
    resolve(specifier, context, next) {
      const found = next(specifier === 'weir' ? LIBRARY : specifier, context);
      const imported = applications.has(context.parentURL ?? '') && specifier.startsWith('.');
      if (imported && found.url.endsWith('.ts')) applications.add(found.url);
      else if (imported && /\.m?js$/.test(found.url)) scripts.add(found.url);
      if (!applications.has(found.url) || !/\.[jt]s$/.test(found.url)) return found;
      return { ...found, format: found.url.endsWith('.ts') ? 'module-typescript' : 'module' };
    },
  });
}
