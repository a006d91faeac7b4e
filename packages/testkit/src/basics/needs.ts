import { existsSync } from 'node:fs';
import { findProgram } from './child.ts';
import { corpusPath } from './folders.ts';

/** For each outside tool, the programs it takes and the Debian package of each. */
const TOOLS = {
  ovs: { 'ovs-vswitchd': 'openvswitch-switch', 'ovs-ofctl': 'openvswitch-switch' },
  mininet: { 'ovs-vswitchd': 'openvswitch-switch', mn: 'mininet', ip: 'iproute2', ping: 'iputils-ping' },
  etcd: { etcd: 'etcd-server', etcdctl: 'etcd-client' },
  'host-tools': { curl: 'curl', ethtool: 'ethtool' },
  strace: { strace: 'strace' },
  ovn: { 'ovs-vswitchd': 'openvswitch-switch', 'ovn-northd': 'ovn-central', 'ovn-controller': 'ovn-host' },
  chromium: { chromium: 'chromium' },
  tshark: { tshark: 'tshark' },
  openssl: { openssl: 'openssl' },
  'os-ken': { 'osken-manager': 'python3-os-ken' },
} as const;

export type Tool = keyof typeof TOOLS;
export type Need = Tool | 'root' | 'corpus';

export function isTool(name: string): name is Tool {
  return Object.hasOwn(TOOLS, name);
}

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** The Debian packages still to install for these tools. */
export function missingPackages(tools: Tool[]): string[] {
  const programs = tools.flatMap((tool) => Object.entries(TOOLS[tool]));
  return [...new Set(programs.filter(([program]) => !findProgram(program)).map(([, name]) => name))];
}

export function installLine(packages: string[]): string {
  return `sudo apt-get install --no-install-recommends ${packages.join(' ')}`;
}

/**
 * A value for tap's `skip` option: false, or what is missing. Under CI=true anything missing is an error, except the
 * corpus, which is not part of the project.
 */
export function needs(...wanted: Need[]): string | false {
  const lacking: string[] = [];
  const packages = missingPackages(wanted.filter(isTool));
  if (packages.length > 0) lacking.push(`packages (${installLine(packages)})`);
  if ((wanted.includes('root') || wanted.includes('mininet')) && !isRoot()) lacking.push('root');
  if (lacking.length > 0 && process.env.CI === 'true') {
    throw new Error(`Under CI=true no test may be skipped, and this one needs ${lacking.join(' and ')}`);
  }
  if (wanted.includes('corpus') && !existsSync(corpusPath())) {
    lacking.push(`the corpus (not at ${corpusPath()}; set WEIR_CORPUS)`);
  }
  return lacking.length > 0 && `needs ${lacking.join(' and ')}`;
}
