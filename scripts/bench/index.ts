// Runs every benchmark in this folder, one after the other, each in a process of its own.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Child } from '@weir/testkit';
import { Argument, Command } from 'commander';

const TAKE_PEERS = ['throughput', 'latency'];

const all = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.ts') && file !== basename(import.meta.filename))
  .map((file) => basename(file, '.ts'));

const command = new Command('bench')
  .description('Runs the benchmarks. Each also runs by itself, with flags for its sizes: pnpm bench:NAME --help.')
  .addArgument(new Argument('[names...]', 'the benchmarks to run; by default all').choices(all))
  .option('--peer <peer...>', "other controllers, each as 'NAME=COMMAND', which listens on 127.0.0.1:{port}")
  .option('--quick', 'small and short, to see that they work')
  .option('--json', 'print one JSON array in place of tables')
  .parse();
const { peer = [], quick, json } = command.opts<{ peer?: string[]; quick?: true; json?: true }>();

const reports: unknown[] = [];
for (const name of command.args.length > 0 ? command.args : all) {
  const flags = TAKE_PEERS.includes(name) ? peer.flatMap((each) => ['--peer', each]) : [];
  if (quick) flags.push('--quick');
  if (json) flags.push('--json');
  const child = new Child(process.execPath, [join(import.meta.dirname, `${name}.ts`), ...flags]);
  child.process.stderr.pipe(process.stderr);
  if ((await child.exited).code !== 0) process.exitCode = 1;
  if (json) reports.push(child.stdout ? JSON.parse(child.stdout) : { benchmark: name, faults: [child.stderr] });
  else console.log(child.stdout);
}
if (json) console.log(JSON.stringify(reports, undefined, 2));
