import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir } from '@weir/testkit';
import t from 'tap';
import { runTestFile } from '../testing/test-file.ts';

function outcome(source, skipsFail = false) {
  const file = join(tempDir(), 'sample.test.mjs');
  writeFileSync(file, `import t from ${JSON.stringify(import.meta.resolve('tap'))};\n${source}`);
  return runTestFile(file, { skipsFail });
}

t.test('assertions, failures and skips are each counted once', async (t) => {
  const result = await outcome(`
    t.test('outer', async (t) => t.test('inner', async (t) => { t.pass(); t.pass(); t.equal(1, 2, 'differs'); }));
    t.test('absent', { skip: 'needs a thing' }, async () => {});`);
  t.equal(result.passed, 2);
  t.equal(result.failures.length, 1);
  t.match(result.failures[0], /outer > inner > differs/);
  t.same(result.skips, ['absent (needs a thing)']);
});

t.test('a skip can be a failure', async (t) => {
  const result = await outcome(`t.pass(); t.test('absent', { skip: 'why' }, async () => {});`, true);
  t.match(result.failures, [/nothing may be skipped: absent/]);
});

t.test('a file that dies or asserts nothing fails', async (t) => {
  t.match((await outcome(`t.pass(); process.kill(process.pid, 'SIGKILL');`)).failures, [/./]);
  t.match((await outcome('')).failures, [/asserted nothing/]);
});
