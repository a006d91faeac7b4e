import { readFileSync } from 'node:fs';
import t from 'tap';
import { Child, findProgram, Metrics, run, until } from '../src/index.ts';

const testkit = JSON.stringify(import.meta.resolve('../src/index.ts'));

t.test('until names what it waited for and the last error', async (t) => {
  const never = () => Promise.reject(new Error('refused'));
  await t.rejects(until(never, 'a miracle', { timeout: 5 }), /a miracle.*refused/);
});

t.test('a child dies with a parent that is killed', { skip: !findProgram('setpriv') && 'needs setpriv' }, async (t) => {
  const source = `
    const { Child } = await import(${testkit});
    const child = new Child('sh', ['-c', 'echo $$; exec sleep 600']);
    child.onLine(console.log);`;
  const parent = new Child(process.execPath, ['--input-type=module', '-e', source]);
  await parent.until(() => parent.stdout, 'the grandchild');
  const alive = () => {
    try {
      return !readFileSync(`/proc/${Number(parent.stdout)}/stat`, 'utf8').includes(') Z ');
    } catch {
      return false;
    }
  };
  t.ok(alive());
  await parent.kill();
  await until(() => !alive(), 'the grandchild to end');
});

t.test('something missing is a skip, but under CI=true an error unless it is the corpus', async (t) => {
  const check = (need, CI) => {
    const source = `process.getuid = () => 1000; console.log((await import(${testkit})).needs('${need}'))`;
    return run(process.execPath, ['--input-type=module', '-e', source], { env: { CI, WEIR_CORPUS: '/none' } });
  };
  t.match(await check('root', undefined), { code: 0, stdout: /needs root/ });
  t.match(await check('root', 'true'), { code: 1, stderr: /no test may be skipped/ });
  t.match(await check('corpus', undefined), { code: 0, stdout: /needs the corpus/ });
  t.match(await check('corpus', 'true'), { code: 0, stdout: /needs the corpus/ });
});

t.test('metrics are summed by name and labels', async (t) => {
  const metrics = new Metrics('# HELP a 9\na{x="1",y="q\\"}"} 2\na{x="2"} 3\nab 7\n');
  t.same([metrics.sum('a'), metrics.sum('a', { y: 'q"}' }), metrics.sum('ab'), metrics.sum('c')], [5, 2, 7, 0]);
});

t.test("a child runs without tap's loaders", async (t) => {
  const options = (env) => run('sh', ['-c', 'echo "$NODE_OPTIONS"'], { env });
  t.equal((await options({})).stdout, '\n');
  t.equal((await options({ NODE_OPTIONS: '--no-warnings' })).stdout, '--no-warnings\n');
});
