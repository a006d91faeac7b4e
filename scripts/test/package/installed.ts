import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CHECKOUT, run, runOk, startOvs, startWeir, tempDir, until } from '@weir/testkit';
import type { Test } from 'tap';

export const INSTALL_LIMIT_MS = 540_000;

/** What a user's shell has: the system's Node and npm, and nothing that a package manager set for this run. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^(p?npm_|NODE_PATH$|NODE$|INIT_CWD$)/.test(name) && !/registry|userconfig|cache$/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};

const APPLICATION = `
import { type Application, applyActions, match, output, PORT } from 'weir';
import { PRIORITY } from './priority.ts';

const application: Application = {
  name: 'mine',
  start(app) {
    app.on('device-connected', ({ device }) =>
      device.addFlow({ priority: PRIORITY, match: match({ inPort: 1 }), instructions: [applyActions(output(PORT.FLOOD))] }),
    );
  },
};
export default application;
`;

const SIMULATION = `
import { type Match, match } from 'weir';
import { SimulatedSwitch, until } from 'weir/testkit';

// @ts-expect-error The types are real: a port is a number.
export const wrong = (): Match => match({ inPort: true });

const device = new SimulatedSwitch({ dpid: 2n });
await device.connect(Number(process.argv[2]));
await until(() => device.flows().some((flow) => flow.priority === 4321), 'the flow');
await device.stop();
`;

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noEmit: true,
    module: 'preserve',
    target: 'esnext',
    allowImportingTsExtensions: true,
  },
};

export function asUser(cwd: string, program: string, ...args: string[]): Promise<string> {
  // Through env, so that the program is looked up on the user's path.
  return runOk('env', [program, ...args], { cwd, env: USER_ENV, timeout: INSTALL_LIMIT_MS });
}

/** The project's files as they are now, with nothing installed or built. */
export async function freshCopy(): Promise<string> {
  const copy = tempDir('source');
  const listing = await runOk('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: CHECKOUT,
  });
  for (const file of listing.split('\0')) {
    if (file && existsSync(join(CHECKOUT, file))) cpSync(join(CHECKOUT, file), join(copy, file));
  }
  return copy;
}

/** Installs Weir from `source` into a new project, and uses it as that project's author would. Gives its command. */
export async function tryInstalled(t: Test, source: string): Promise<string> {
  const project = tempDir('project');
  const files = {
    'package.json': JSON.stringify({ name: 'mine', private: true, type: 'commonjs' }),
    'tsconfig.json': JSON.stringify(TSCONFIG),
    'mine.ts': APPLICATION,
    'priority.ts': 'export const PRIORITY: number = 4321;\n',
    'simulate.mts': SIMULATION,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
  await asUser(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);

  const tsc = await run(join(CHECKOUT, 'node_modules/.bin/tsc'), ['-p', project], { timeout: INSTALL_LIMIT_MS });
  t.match(tsc, { code: 0, stdout: /^$/ }, 'the application type-checks');

  const command = join(project, 'node_modules/.bin/weir');
  const { version } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
  t.equal((await asUser(project, command, '--version')).trim(), version);

  const weir = await startWeir({ command: [command], args: ['--app', './mine.ts'], cwd: project, env: USER_ENV });
  t.teardown(() => weir.stop());
  const ovs = await startOvs();
  t.teardown(() => ovs.stop());
  const bridge = await ovs.addBridge({ dpid: 1n, version: '1.3', ports: 2, controllers: [weir.openflowPort] });
  await weir.waitForDevice(1n);
  const installed = (text: string) => until(async () => (await bridge.flows()).join().includes(text), text);
  t.ok(await installed('priority=4321,in_port=1 actions=FLOOD'), "the application's flow is on the bridge");

  writeFileSync(join(project, 'flow.xml'), '<flow><id>a</id><table_id>0</table_id><priority>77</priority></flow>');
  await asUser(project, command, 'apply', '--url', weir.url, '--device', '1', 'flow.xml');
  t.ok(await installed('priority=77'), 'and so is a configured one');

  await asUser(project, join(project, 'node_modules/.bin/node'), 'simulate.mts', String(weir.openflowPort));

  t.match((await weir.get('/')).text, '<title>Weir</title>');
  for (const path of ['main.ts', 'styles/theme.css', 'topology/cytoscape.ts']) {
    t.equal((await weir.get(`/console/${path}`)).status, 200, path);
  }
  t.notMatch((await weir.get('/console/main.ts')).text, 'import type', 'the browser gets JavaScript');
  t.match(await weir.stop(), { code: 0 });
  t.equal(weir.stderr, '');
  return command;
}

/** Makes a project in an empty folder, far from the installed command, and goes through its scripts. */
export async function tryNewProject(t: Test, command: string): Promise<void> {
  const project = tempDir('new');
  await asUser(project, 'npm_config_prefer_offline=true', command, 'new', '.');
  await t.resolves(asUser(project, 'npm', 'run', 'typecheck'), 'the new project type-checks');
  t.match(await asUser(project, 'npm', 'test'), /pass 1\n.* fail 0\n/, 'passes its test');

  const { scripts } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
  const [program, ...args] = scripts.start.split(' ');
  const weir = await startWeir({
    command: [join(project, 'node_modules/.bin', program)],
    args,
    cwd: project,
    env: USER_ENV,
  });
  t.teardown(() => weir.stop());
  t.same(await weir.json('/apps/learner/table'), {}, 'and runs');

  writeFileSync(join(project, 'slip.ts'), "import { match } from 'weir';\nmatch({ ipv4Src: process.env.ADDRESS });\n");
  const tsc = await run(join(CHECKOUT, 'node_modules/.bin/tsc'), [], { cwd: project, timeout: INSTALL_LIMIT_MS });
  t.match(tsc.stdout, /^slip\.ts\(2,/, 'a match on a value that may be undefined is a type error');
  t.match(await run(command, ['new', project], { env: USER_ENV }), { code: 2, stderr: /already has app\.ts/ });
}
