// The tutorial of the first release, word for word.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runOk, startWeir, tempDir } from '@weir/testkit';
import t from 'tap';

const read = (name) => readFileSync(new URL(`../fixtures/released/tutorial/${name}`, import.meta.url), 'utf8');

t.test("the first release's application still blocks its scan", async (t) => {
  const folder = tempDir('tutorial');
  writeFileSync(join(folder, 'guard.ts'), read('guard.ts'));
  const weir = await startWeir({ args: ['--app', 'table-miss', '--app', './guard.ts'], cwd: folder });
  t.teardown(() => weir.stop());

  // Outside the controller the package would be installed; here its names are pointed at the checkout.
  const local = read('scan.mts')
    .replace("'weir'", `'${import.meta.resolve('../../src/library/index.ts')}'`)
    .replace("'weir/testkit'", `'${import.meta.resolve('../../src/library/testkit.ts')}'`);
  writeFileSync(join(folder, 'scan.mts'), local);
  const printed = await runOk(process.execPath, [join(folder, 'scan.mts'), String(weir.openflowPort)]);
  t.match(printed, /hard_timeout=60.*priority=100,ip,nw_src=10\.0\.0\.9 actions=drop/);
  await weir.waitForLog(/blocked 10\.0\.0\.9/);
  t.same(
    weir.logs.filter(({ level }) => level >= 40).map(({ msg }) => msg),
    ['blocked 10.0.0.9'],
  );
});
