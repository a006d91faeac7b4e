import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, runOk, tempDir, until } from '@weir/testkit';
import t from 'tap';
import { follow, NEEDS_MININET } from './transcript.ts';

const manual = readFileSync(join(CHECKOUT, 'docs/applications.md'), 'utf8');
const template = (name) => readFileSync(join(CHECKOUT, 'apps/controller/template', name), 'utf8');

/** The code and the Mininet session under a heading. */
function section(heading) {
  const text = manual.split(/^##+ /m).find((part) => part.startsWith(heading));
  const blocks = (language) =>
    Array.from(text.matchAll(RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs')), ([, code]) => code);
  return { code: blocks('ts'), session: blocks('console').find((block) => block.includes('sudo mn')) };
}

t.test('the learning switch is the one that weir new writes, and works on Mininet', NEEDS_MININET, async (t) => {
  const { code, session } = section('A learning switch');
  t.same([code[0], section('Test it').code[0]], [template('app.ts'), template('app.test.ts')]);
  const folder = tempDir('tutorial');
  writeFileSync(join(folder, 'app.ts'), code[0]);
  const { next, end } = await follow(t, session, folder);
  t.same((await next()).lost, []);
  t.same(JSON.parse((await next()).stdout), JSON.parse(session.trim().split('\n').at(-1)), 'the table is as printed');
  end();
});

t.test('the guard blocks a scan on Mininet', NEEDS_MININET, async (t) => {
  const { code, session } = section('A guard against port scans');
  const folder = tempDir('tutorial');
  writeFileSync(join(folder, 'guard.ts'), code[0]);
  const { net, next, end } = await follow(t, session, folder);
  const watches = async (bridge) => /tcp_flags/.test(await bridge.flows());
  for (const bridge of net.switches) await until(() => watches(bridge), "the guard's flow");
  t.same((await next()).lost, [], 'l2switch has learned its flows');
  t.match(await next(), { code: 0 });
  await net.weir.waitForLog(/blocked 10\.0\.0\.1/);
  t.same((await next()).lost.sort(), ['h1 -> h2', 'h1 -> h3', 'h2 -> h1', 'h3 -> h1']);
  end();

  const testkit = import.meta.resolve('../../src/library/testkit.ts');
  writeFileSync(join(folder, 'guard.test.mts'), code[1].replace('weir/testkit', testkit));
  t.match(
    await runOk(process.execPath, ['--test-reporter=tap', 'guard.test.mts'], { cwd: folder }),
    /# pass 1\n# fail 0/,
  );
});
