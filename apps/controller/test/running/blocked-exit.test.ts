import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, runOk, tempDir } from '@weir/testkit';
import tap from 'tap';

const EXIT = new URL('../../src/exit.ts', import.meta.url).href;

for (const read of ['readFileSync(fifo)', 'promises.readFile(fifo)']) {
  tap.test(`a thread that is blocked in ${read} does not hold up the exit`, async (t) => {
    const folder = tempDir('blocked');
    const [fifo, program] = [join(folder, 'fifo'), join(folder, 'program.mjs')];
    await runOk('mkfifo', [fifo]);
    // Opening the FIFO for writing returns only once the thread is opening it too, and the thread then waits for data.
    writeFileSync(
      program,
      `import * as fs from 'node:fs';
       import { isMainThread, Worker } from 'node:worker_threads';
       import { prepareExit } from '${EXIT}';
       const fifo = ${JSON.stringify(fifo)};
       if (isMainThread) {
         const exit = prepareExit();
         new Worker(new URL(import.meta.url));
         globalThis.writer = await fs.promises.open(fifo, 'w');
         setTimeout(exit, 100, 7);
       } else fs.${read};`,
    );
    t.match(await run(process.execPath, [program], { timeout: 30_000 }), { code: 7, stderr: /^$/ });
  });
}
