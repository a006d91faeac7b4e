import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Child, freePort, installLine, LOOPBACK, missingPackages, startWeir } from '@weir/testkit';
import type { Bench } from '../harness/index.ts';

export const WEIR = 'Weir';
export const OS_KEN = 'os-ken';
export const CEILING = "generator's ceiling";

type Host = Pick<Bench, 'keep' | 'peers' | 'progress'>;

async function listen(bench: Host, name: string, command: (port: number) => string[]): Promise<[string, number]> {
  const port = await freePort();
  const [program, ...args] = command(port);
  const child = new Child(program, args, { env: { PYTHONDONTWRITEBYTECODE: '1' } });
  bench.keep({ stop: () => child.kill() });
  await child.until(async () => {
    const probe = connect(port, LOOPBACK);
    await once(probe, 'connect');
    return probe.destroy();
  }, `${name} to listen on ${LOOPBACK}:${port}`);
  return [name, port];
}

/** `workers` is 0 for the controller's default. */
export async function startL2Switch(bench: Host, workers: number, moreArgs: string[] = []): Promise<number> {
  return bench.keep(await startWeir({ args: ['--app', 'l2switch', ...moreArgs], workers: workers || 'default' }))
    .openflowPort;
}

/** Starts os-ken, each `--peer`, and the mirror that shows the generator's ceiling. Gives their ports by name. */
export async function startOthers(bench: Host): Promise<Map<string, number>> {
  const others: [string, number][] = [];
  for (const peer of bench.peers) {
    const [, name, command] = /^([^=]+)=(.*\{port\}.*)$/s.exec(peer) ?? [];
    if (!name) throw new Error(`--peer takes NAME=COMMAND with {port} in the command, not: ${peer}`);
    others.push(await listen(bench, name, (port) => ['sh', '-c', `exec ${command.replaceAll('{port}', `${port}`)}`]));
  }
  const missing = missingPackages(['os-ken']);
  if (missing.length > 0) bench.progress(`Leaving out os-ken. To get it: ${installLine(missing)}`);
  else {
    const application = join(import.meta.dirname, 'learning_switch.py');
    const osKen = ['osken-manager', application, '--ofp-listen-host', LOOPBACK, '--ofp-tcp-listen-port'];
    others.push(await listen(bench, OS_KEN, (port) => [...osKen, `${port}`]));
  }
  const mirror = join(import.meta.dirname, 'mirror.ts');
  others.push(await listen(bench, CEILING, (port) => [process.execPath, mirror, `${port}`]));
  return new Map(others);
}
