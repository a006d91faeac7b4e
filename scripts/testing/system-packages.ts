import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { findProgram, installLine, isRoot, missingPackages, run, runOk } from '@weir/testkit';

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

/** Installs what the system tests need, if it may. Otherwise it says how, and those tests skip. */
export async function installSystemPackages(): Promise<void> {
  const packages = missingPackages(['ovs', 'mininet', 'ovn', 'etcd', 'chromium', 'openssl']);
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
