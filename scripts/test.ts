// Runs every tap test file, or the files and folders given. Each file gets a plain Node process, without the loaders
// of tap's command line, so that worker threads and type stripping behave as they do in production.
import { globSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { CHECKOUT } from '@weir/testkit';
import { installSystemPackages } from './testing/system-packages.ts';
import { type FileResult, runTestFile } from './testing/test-file.ts';

const MAX_JOBS = 8;

function findTests(paths: string[]): string[] {
  const exclude = ['**/node_modules'];
  const below = (cwd: string, pattern: string): string[] =>
    globSync(pattern, { cwd, exclude }).map((file) => join(cwd, file));
  if (paths.length === 0) return below(CHECKOUT, '{packages/*,apps/*,scripts}/test/**/*.test.ts').sort();
  return paths.flatMap((given) => {
    const path = resolve(process.env.INIT_CWD ?? '', given);
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() ? below(path, '**/*.test.ts').sort() : [path];
  });
}

function show(file: string, { passed, failures, skips, seconds }: FileResult): void {
  const verdict = failures.length > 0 ? 'FAIL' : passed === 0 ? 'skip' : 'ok  ';
  console.log(`${verdict} ${relative(CHECKOUT, file)} (${passed} passed, ${seconds.toFixed(1)} s)`);
  for (const skip of skips) console.log(`     skipped: ${skip}`);
  for (const failure of failures) console.log(failure.replace(/^/gm, '     '));
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { jobs: { type: 'string', short: 'j' } },
});
const jobs = Number(values.jobs ?? Math.min(availableParallelism(), MAX_JOBS));
const files = findTests(positionals);
if (!(jobs >= 1) || files.length === 0) {
  console.error(files.length === 0 ? 'Found no test file.' : `--jobs takes a number from 1, not ${values.jobs}.`);
  process.exit(2);
}

await installSystemPackages();

const total = { passed: 0, failed: 0, skipped: 0 };
const failedFiles: string[] = [];
const waiting = files.values();
await Promise.all(
  Array.from({ length: jobs }, async () => {
    for (const file of waiting) {
      const result = await runTestFile(file, { skipsFail: process.env.CI === 'true' });
      show(file, result);
      total.passed += result.passed;
      total.failed += result.failures.length;
      total.skipped += result.skips.length;
      if (result.failures.length > 0) failedFiles.push(relative(CHECKOUT, file));
    }
  }),
);

if (failedFiles.length > 0) console.log(`\nTo try again: npx pnpm test ${failedFiles.join(' ')}`);
console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
process.exitCode = total.failed > 0 ? 1 : 0;
