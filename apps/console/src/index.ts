import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface ConsoleFile {
  contentType: string;
  read(): Promise<string>;
}

const PAGE = fileURLToPath(new URL('./page/', import.meta.url));
const SCRIPT = 'text/javascript; charset=utf-8';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ts': SCRIPT,
};

function lazily(contentType: string, load: () => Promise<string>): ConsoleFile {
  let content: string | undefined;
  return { contentType, read: async () => (content ??= await load()) };
}

async function readForBrowser(path: string): Promise<string> {
  const text = await readFile(path, 'utf8');
  if (extname(path) !== '.ts') return text;
  const { transformSync } = await import('amaro');
  return transformSync(text, { mode: 'strip-only' }).code;
}

/** The console's files by URL path. Nothing is read until a browser asks for it. */
export function consoleFiles(): Record<string, ConsoleFile> {
  const files: Record<string, ConsoleFile> = {};
  for (const name of readdirSync(PAGE, { recursive: true, encoding: 'utf8' })) {
    const contentType = CONTENT_TYPES[extname(name)];
    if (contentType === undefined) continue;
    const url = name === 'index.html' ? '/' : `/console/${name}`;
    files[url] = lazily(contentType, () => readForBrowser(join(PAGE, name)));
  }
  // A browser cannot resolve a package name, so the library itself is served in place of the module that names it.
  files['/console/topology/cytoscape.ts'] = lazily(SCRIPT, () =>
    readFile(new URL(import.meta.resolve('cytoscape/dist/cytoscape.esm.min.mjs')), 'utf8'),
  );
  return files;
}
