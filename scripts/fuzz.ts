import { randomInt } from 'node:crypto';
import { Argument, InvalidArgumentError, program } from 'commander';
import { fuzz, type Tally } from './fuzz/campaign.ts';
import { targetModule, targetNames } from './fuzz/target.ts';

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

program
  .name('pnpm fuzz')
  .description('Feeds mutations of valid input to the parsers. Each must give a result or a named error.')
  .addArgument(new Argument('[targets...]', 'the parsers to run; all of them by default').choices(targetNames()))
  .option('--runs <count>', 'inputs for each target', count, 10_000_000)
  .option('--seed <number>', 'repeats an earlier run', count)
  .parse();

const { runs, seed = randomInt(2 ** 31) } = program.opts<{ runs: number; seed?: number }>();

for (const name of program.args.length > 0 ? program.args : targetNames()) {
  const started = performance.now();
  const describe = ({ accepted, refused }: Tally): string => {
    const seconds = Math.round((performance.now() - started) / 1000);
    return `${name}: ${accepted + refused} inputs in ${seconds} s, ${accepted} accepted, ${refused} refused`;
  };
  const outcome = await fuzz({ module: targetModule(name), runs, seed }, (tally) => console.error(describe(tally)));
  console.log(`${describe(outcome)}, ${outcome.fault ? 'then a fault' : 'no fault'} (seed ${seed})`);
  if (outcome.fault) {
    console.log(`${outcome.fault.reason}\nThe input, in hex: ${outcome.fault.input.toHex()}`);
    process.exitCode = 1;
  }
}
