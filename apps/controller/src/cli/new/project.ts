import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeText } from '@weir/model/text';
import { EXIT, Failure } from '../failure.ts';
import { printLine, printNote } from '../output/print.ts';

const TEMPLATE = fileURLToPath(new URL('../../../template/', import.meta.url));
const MANIFEST = fileURLToPath(new URL('../../../../../package.json', import.meta.url));

const SCRIPTS = { start: 'weir --config weir.yaml', test: 'node --test', typecheck: 'tsc' };

const TSCONFIG = {
  compilerOptions: {
    target: 'esnext',
    module: 'nodenext',
    types: ['node'],
    strict: true,
    // This is what makes a match with an undefined value a type error.
    exactOptionalPropertyTypes: true,
    // Node runs the source as it is, so these keep it to what Node can strip.
    erasableSyntaxOnly: true,
    verbatimModuleSyntax: true,
    allowImportingTsExtensions: true,
    noEmit: true,
    skipLibCheck: true,
  },
};

const SETTINGS = `app: [./app.ts]
app-settings:
  learner:
    idle-timeout: 60
`;

type Section = Record<string, string>;

interface Manifest {
  type?: string;
  scripts?: Section;
  dependencies?: Section;
  devDependencies?: Section;
}

const forShell = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
const json = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

/** Writes the project. In a folder that has a package.json, that file is added to; no other is replaced. */
export async function newProject(given: string, { install }: { install: boolean }): Promise<void> {
  const folder = resolve(given);
  if (existsSync(folder) && !statSync(folder).isDirectory()) throw new Failure(EXIT.badInput, `${given} is a file`);
  const files = {
    'app.ts': readFileSync(join(TEMPLATE, 'app.ts')),
    'app.test.ts': readFileSync(join(TEMPLATE, 'app.test.ts')),
    'tsconfig.json': json(TSCONFIG),
    'weir.yaml': SETTINGS,
  };
  const taken = Object.keys(files).filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0)
    throw new Failure(EXIT.badInput, `${given} already has ${taken.join(', ')}; nothing was written`);
  const manifest = manifestIn(folder);

  mkdirSync(folder, { recursive: true });
  const hasWeir = manifest.dependencies?.weir ?? manifest.devDependencies?.weir;
  const dependencies = { ...manifest.dependencies, ...(!hasWeir && { weir: `file:${packWeir(folder)}` }) };
  const devDependencies = {
    typescript: readManifest(MANIFEST).devDependencies?.typescript,
    ...manifest.devDependencies,
  };
  // `npm init` writes a test script that only fails.
  const own = Object.entries(manifest.scripts ?? {}).filter(([, script]) => !script.includes('no test specified'));
  const scripts = { ...SCRIPTS, ...Object.fromEntries(own) };
  writeFileSync(
    join(folder, 'package.json'),
    json({ ...manifest, type: 'module', scripts, dependencies, devDependencies }),
  );
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  if (!existsSync(join(folder, '.gitignore'))) writeFileSync(join(folder, '.gitignore'), 'node_modules/\nweir-data/\n');

  if (install) npm(folder, 'install', '--no-audit', '--no-fund');
  const steps = [
    folder !== process.cwd() && `cd ${forShell(relative('.', folder))}`,
    !install && 'npm install',
    'npm test',
    'npm start',
  ];
  printLine(`The application is ${join(given, 'app.ts')}. Next:`);
  for (const step of steps) if (step) printLine(`  ${step}`);
}

function readManifest(file: string): Manifest {
  try {
    return JSON.parse(decodeText(readFileSync(file)));
  } catch (error) {
    throw new Failure(EXIT.badInput, `cannot read ${file}: ${(error as Error).message}`);
  }
}

function manifestIn(folder: string): Manifest & { name?: string; private?: boolean } {
  const file = join(folder, 'package.json');
  if (!existsSync(file)) {
    const name = basename(folder)
      .toLowerCase()
      .replace(/[^a-z\d.-]+/g, '-')
      .replace(/^[.-]+/, '');
    // A package that is named weir would import itself.
    return { name: name === '' || name === 'weir' ? 'application' : name, private: true };
  }
  const manifest = readManifest(file);
  if (manifest.type !== 'module') printNote(`weir: setting "type": "module" in ${file}`);
  return manifest;
}

/**
 * Puts the running Weir in the folder as a tarball, and returns the file's name. The project thus has the very version
 * that made it, and needs no registry to have that.
 */
function packWeir(folder: string): string {
  const root = join(MANIFEST, '..');
  const pack = (source: string): string => npm(source, 'pack', '--silent', '--pack-destination', folder).trim();
  const isCheckout = existsSync(join(root, 'scripts/bundle.js'));
  if (isCheckout) return pack(root);
  // An installed package is built already, and lacks the script that packing would run.
  const copy = mkdtempSync(join(tmpdir(), 'weir-package-'));
  try {
    cpSync(root, copy, { recursive: true, filter: (path) => relative(root, path) !== 'node_modules' });
    writeFileSync(join(copy, 'package.json'), json({ ...readManifest(MANIFEST), scripts: undefined }));
    return pack(copy);
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
}

/** Returns what npm printed on standard output. */
function npm(cwd: string, ...args: string[]): string {
  printNote(`weir: running npm ${args[0]}`);
  const { status, error, stdout } = spawnSync('npm', args, {
    cwd,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status === 0) return stdout;
  throw new Failure(EXIT.unavailable, `npm ${args[0]} failed in ${cwd}: ${error?.message ?? `status ${status}`}`);
}
