import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, runOk, startWeir, tempDir } from '@weir/testkit';
import t from 'tap';

const manual = readFileSync(join(CHECKOUT, 'docs/applications.md'), 'utf8');
const [guard, scan] = [...manual.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);

t.test("the tutorial's application blocks the tutorial's scan", async (t) => {
  t.ok(guard.split('\n').length < 40);
  const folder = tempDir('tutorial');
  writeFileSync(join(folder, 'guard.ts'), guard);
  const weir = await startWeir({ args: ['--app', 'table-miss', '--app', './guard.ts'], cwd: folder });
  t.teardown(() => weir.stop());

  // Outside the controller the package would be installed; here its names are pointed at the checkout.
  const local = scan
    .replace("'weir'", `'${import.meta.resolve('../../src/library/index.ts')}'`)
    .replace("'weir/testkit'", `'${import.meta.resolve('@weir/testkit/switch')}'`);
  writeFileSync(join(folder, 'scan.mts'), local);
  const printed = await runOk(process.execPath, [join(folder, 'scan.mts'), String(weir.openflowPort)]);
  t.match(printed, /hard_timeout=60.*priority=100,ip,nw_src=10\.0\.0\.9 actions=drop/);
  await weir.waitForLog(/blocked 10\.0\.0\.9/);
});
