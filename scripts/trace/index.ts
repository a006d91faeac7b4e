import { parseArgs } from 'node:util';
import { compareWithOpenVswitch, type Tally } from './compare.ts';

const USAGE = `Usage: pnpm compare:trace [--pipelines N] [--seed N]

Compares where packets leave three patched Open vSwitch bridges, by Weir's model and by ofproto/trace.

  --pipelines N  how many random pipelines to try, with three packets each (default 10000)
  --seed N       the seed of the first; each further one counts up (default 1)`;
const REPORT_EVERY = 500;
const SHOWN_DIFFERENCES = 3;

const { values } = parseArgs({
  options: {
    pipelines: { type: 'string', default: '10000' },
    seed: { type: 'string', default: '1' },
    help: { type: 'boolean' },
  },
});
const [pipelines, seed] = [Number(values.pipelines), Number(values.seed)];
if (values.help || !Number.isInteger(pipelines) || pipelines < 1 || !Number.isInteger(seed)) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

function summary({ pipelines, compared, leaving, crossing, looping, unanswered, crashes, differences }: Tally): string {
  const kinds = `${leaving} leave, ${crossing} cross a link, ${looping} loop`;
  return `${pipelines} pipelines: ${differences.length} of ${compared} packets differ (${kinds}); ofproto/trace did not finish ${unanswered} more, and aborted ${crashes} times`;
}

const tally = await compareWithOpenVswitch(seed, pipelines, (sofar) => {
  if (sofar.pipelines % REPORT_EVERY === 0) console.error(summary(sofar));
});
for (const [index, difference] of tally.differences.entries()) {
  console.log(`${index < SHOWN_DIFFERENCES ? difference : difference.split('\n\n')[0]}\n`);
}
console.log(summary(tally));
process.exitCode = Number(tally.differences.length > 0);
