import { randomInt } from 'node:crypto';
import { needs } from '@weir/testkit';
import { InvalidArgumentError, program } from 'commander';
import { Dice } from './plan.ts';
import { type Change, runTrial } from './trial.ts';

function atLeast(min: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min}.`);
  };
}

program
  .name('pnpm networks')
  .description('Runs l2switch and host-tracker on random Mininet networks with hubs, learning switches and loops.')
  .option('--networks <count>', 'how many to build', atLeast(1), 10)
  .option('--changes <count>', 'link failures, repairs and moves in each', atLeast(0), 6)
  .option('--switches <count>', 'the most OpenFlow switches in one', atLeast(3), 7)
  .option('--seed <number>', "the first network's; each further one has the next", atLeast(0))
  .parse();

const options = program.opts<{ networks: number; changes: number; switches: number; seed?: number }>();
const missing = needs('mininet');
if (missing) program.error(`This ${missing}.`);

const first = options.seed ?? randomInt(2 ** 31);
for (let seed = first; seed < first + options.networks; seed++) {
  const dice = new Dice(-seed);
  const changes = Array.from({ length: options.changes }, () =>
    dice.pick<Change>(['fail', 'fail', 'repair', 'roam', 'roam']),
  );
  try {
    await runTrial({ seed, maxSwitches: options.switches, changes, report: (text) => console.error(`  ${text}`) });
    console.log(`seed ${seed}: no fault`);
  } catch (error) {
    console.log(`seed ${seed}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
