import { existsSync, globSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram, installLine, isRoot, isTool, missingPackages, run, runOk, type Tool } from '@weir/testkit';
import { importsOf } from './cycles.ts';

/** Debian asks this script before it starts a package's daemon, and takes 101 for no. */
const START_POLICY = '/usr/sbin/policy-rc.d';
const APT = { env: { DEBIAN_FRONTEND: 'noninteractive' }, timeout: 20 * 60_000 };
const SERVICES: Record<string, string> = {
  'openvswitch-switch': 'openvswitch-switch',
  'etcd-server': 'etcd',
  'ovn-central': 'ovn-central',
  'ovn-host': 'ovn-host',
};

async function installWithoutDaemons(packages: string[]): Promise<void> {
  const hasPolicy = existsSync(START_POLICY);
  if (!hasPolicy) writeFileSync(START_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 });
  try {
    await runOk('apt-get', ['update'], APT);
    await runOk('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], APT);
  } finally {
    if (!hasPolicy) rmSync(START_POLICY);
  }
  // The tests start private daemons, so the system's need not come up at the next boot either.
  const services = packages.flatMap((name) => SERVICES[name] ?? []);
  if (services.length > 0 && findProgram('systemctl')) await run('systemctl', ['disable', ...services]);
}

/** The file itself, or the test files in a folder. */
export function testsAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return globSync('**/*.test.ts', { cwd: path, exclude: ['**/node_modules'] }).map((file) => join(path, file));
}

/** The tools that these test files and folders ask for with `needs`, also in the test code that they import. */
export function toolsFor(paths: string[]): Tool[] {
  const files = new Set(paths.flatMap(testsAt));
  const tools = new Set<Tool>();
  for (const file of files) {
    const source = readFileSync(file, 'utf8');
    for (const [, list] of source.matchAll(/\bneeds\(([^)]*)\)/g)) {
      for (const name of list.match(/[\w-]+/g) ?? []) if (isTool(name)) tools.add(name);
    }
    for (const specifier of importsOf(source)) {
      const imported = join(dirname(file), specifier);
      if (specifier.startsWith('.') && !/(^|\/)src\//.test(specifier) && existsSync(imported)) files.add(imported);
    }
  }
  return [...tools];
}

/** Installs what these tools need, if it may. Otherwise it says how, and those tests skip. */
export async function installSystemPackages(tools: Tool[]): Promise<void> {
  const packages = missingPackages(tools);
  if (packages.length === 0) return;
  if (isRoot() && findProgram('apt-get')) {
    console.log(`Installing ${packages.join(' ')}`);
    try {
      await installWithoutDaemons(packages);
      return;
    } catch (error) {
      console.log((error as Error).message);
    }
  }
  console.log(`Some system tests will be skipped. On Debian, this gets what they need:\n  ${installLine(packages)}`);
}
