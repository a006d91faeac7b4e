import { cp, readFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { LIBRARIES, ROOT, workspaceEntries } from './workspace.ts';

const FILE_REFERENCE = /new URL\(\s*'(\.[^']*)',\s*import\.meta\.url,?\s*\)/g;
const MODULE = /\.[jt]s$/;

/** A name that is unique within dist/, such as `controller-threads-http`. */
function flatName(path: string): string {
  const parts = relative(ROOT, path).replace(MODULE, '').split('/').slice(1);
  return parts.filter((part) => part !== 'src').join('-');
}

/**
 * Source names its threads and runtime files as `new URL('./file', import.meta.url)`. Each such module becomes an
 * entry point and anything else is copied, and since dist/ is flat, one new address holds in every chunk.
 */
class References {
  /** Source path to name in dist/. */
  readonly modules = new Map<string, string>([
    [join(ROOT, 'apps/controller/index.js'), 'weir'],
    ...Object.entries(LIBRARIES).map(([name, path]) => [path, name] as const),
  ]);
  readonly assets = new Map<string, string>();

  rewrite(source: string, file: string): string {
    return source.replace(FILE_REFERENCE, (_whole, specifier: string) => {
      const address = this.#address(resolve(dirname(file), specifier));
      return `new URL('${address}${specifier.endsWith('/') ? '/' : ''}', import.meta.url)`;
    });
  }

  #address(path: string): string {
    // The package's own root holds its manifest, as the checkout's does.
    if (path === join(ROOT, 'package.json')) return '../package.json';
    const known = MODULE.test(path) ? this.modules : this.assets;
    if (!known.has(path)) known.set(path, flatName(path));
    return `./${known.get(path)}${known === this.modules ? '.js' : ''}`;
  }
}

function workspacePlugin(references: References): Plugin {
  const entries = workspaceEntries();
  return {
    name: 'workspace',
    setup(bundler) {
      bundler.onResolve({ filter: /^@weir\// }, ({ path }) =>
        entries.has(path) ? { path: entries.get(path) } : { errors: [{ text: `no package exports ${path}` }] },
      );
      bundler.onLoad({ filter: MODULE }, async ({ path }) => ({
        contents: references.rewrite(await readFile(path, 'utf8'), path),
        loader: 'ts',
      }));
    },
  };
}

/** Bundles Weir's own code. Other people's packages stay outside, as dependencies of the root manifest. */
export async function bundleCode(outdir: string): Promise<void> {
  const references = new References();
  const pass = (write: boolean): Promise<unknown> =>
    build({
      entryPoints: [...references.modules].map(([path, name]) => ({ in: path, out: name })),
      absWorkingDir: ROOT,
      outdir,
      write,
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      packages: 'external',
      logLevel: write ? 'warning' : 'error',
      plugins: [workspacePlugin(references)],
    });

  // A thread may name further threads.
  for (let known = 0; known < references.modules.size; ) {
    known = references.modules.size;
    await pass(false);
  }
  await pass(true);
  for (const [path, name] of references.assets) await cp(path, join(outdir, name), { recursive: true });
}
