// The `prepare` script: builds dist/ when npm packs the project or installs it from git.
// Plain JavaScript, since the Node that npm runs on may be too old to strip types.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const tools = join(root, 'node_modules', '.bin');

function run(program, ...args) {
  // Standard output is kept for the tarball's name, which `npm pack` prints there.
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

// npm prepares a git dependency with the flags it was given, and under --global that wrecks the install it belongs to.
if (process.env.npm_config_global === 'true' && basename(root).startsWith('git-clone')) {
  console.error('npm cannot install globally from git. Use: npm install --global "./$(npm pack --silent GIT_URL)"');
  process.exit(1);
}

// pnpm also runs this script at every install, and a checkout needs no bundle.
const isCheckoutInstall =
  basename(process.env.npm_execpath ?? '').includes('pnpm') && process.env.npm_command !== 'pack';

if (!isCheckoutInstall) {
  const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  if (!existsSync(join(tools, 'esbuild'))) run('npx', '--yes', packageManager, 'install');
  const pinned = join(tools, 'node');
  run(existsSync(pinned) ? pinned : process.execPath, 'scripts/bundle/main.ts');
}
