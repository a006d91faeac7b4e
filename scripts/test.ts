// Runs tap with these arguments, and adds what tap cannot do: it first installs the system packages that the chosen
// tests need, and it fails a file that asserts nothing.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { CHECKOUT } from '@weir/testkit';
import { installSystemPackages, testsAt, toolsFor } from './testing/system-packages.ts';
import { type FileResult, tally } from './testing/tally.ts';

/** One more than there are cores, since system tests spend much of their time waiting. */
const JOBS = Math.min(availableParallelism() + 1, 8);

const fromCaller = (argument: string): string => resolve(process.env.INIT_CWD ?? '', argument);
// Given a folder, tap would run its sources and helpers too.
const args = process.argv.slice(2).flatMap((argument) => {
  if (!existsSync(fromCaller(argument))) return [argument];
  const tests = testsAt(fromCaller(argument));
  if (tests.length === 0) throw new Error(`${argument} holds no file named *.test.ts`);
  return tests;
});
const paths = args.filter((argument) => existsSync(argument));

await installSystemPackages(toolsFor(paths.length > 0 ? paths : [CHECKOUT]));

const total = { passed: 0, failed: 0, skipped: 0 };
const failedFiles: string[] = [];

function show({ file, passed, failures, skips, seconds }: FileResult): void {
  const verdict = failures.length > 0 ? 'FAIL' : passed === 0 ? 'skip' : 'ok  ';
  console.log(`${verdict} ${file} (${passed} passed, ${seconds.toFixed(1)} s)`);
  for (const skip of skips) console.log(`     skipped: ${skip}`);
  for (const failure of failures) console.log(failure.replace(/^/gm, '     '));
  total.passed += passed;
  total.failed += failures.length;
  total.skipped += skips.length;
  if (failures.length > 0) failedFiles.push(file);
}

// The corpus is not part of the project, so a clone without it may skip its tests.
const mayNotSkip = (reason: string): boolean => process.env.CI === 'true' && !reason.startsWith('needs the corpus');

const tap = spawn(
  join(CHECKOUT, 'node_modules/.bin/tap'),
  ['--reporter=tap', '--no-color', `--jobs=${JOBS}`, ...args],
  {
    cwd: CHECKOUT,
    stdio: ['ignore', 'pipe', 'inherit'],
  },
);
tap.stdout.pipe(tally(show, mayNotSkip));
const [code] = await once(tap, 'close');

if (failedFiles.length > 0) console.log(`\nTo try again: npx pnpm test ${failedFiles.join(' ')}`);
console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
process.exitCode = total.failed > 0 || total.passed + total.skipped === 0 ? 1 : code;
