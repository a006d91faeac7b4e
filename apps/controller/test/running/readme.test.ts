import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHECKOUT, needs, runWeir, startMininet, until } from '@weir/testkit';
import t from 'tap';

const read = (file) => readFileSync(join(CHECKOUT, file), 'utf8');

/** Each command of the README's terminal sessions, with the output that is printed below it. */
function commands() {
  const sessions = Array.from(read('README.md').matchAll(/```console\n(.*?)```/gs), ([, text]) => text).join('');
  return sessions.split(/^(?=\$ |mininet> )/m).map((part) => {
    const [line, ...output] = part.trimEnd().split('\n');
    return { line, output };
  });
}

/** A line that is `…` stands for any number of lines. */
const patternOf = (output) =>
  RegExp(`^${output.map((line) => (line === '…' ? '(.*\n)*' : `${RegExp.escape(line)}\n`)).join('')}$`);

t.test("the README's commands give the output that it shows", { skip: needs('mininet') }, async (t) => {
  const [mn, pingall, alias, ...rest] = commands();
  const [, flags] = /^node apps\/controller (.*)$/.exec(JSON.parse(read('package.json')).scripts.start);
  const [, topo] = /^\$ sudo mn --topo (\S+) --mac --controller remote$/.exec(mn.line);
  const net = await startMininet({ topo, weir: { args: flags.split(' ') } });
  t.teardown(() => net.stop());
  const links = 2 * (net.switches.length - 1);
  await until(async () => (await net.weir.json('/api/topology')).links.length === links, 'the links');

  async function pingsAsPrinted(when) {
    const { sent, received } = await net.pingAll();
    t.same(
      [`*** Results: ${100 - (100 * received) / sent}% dropped (${received}/${sent} received)`],
      pingall.output,
      when,
    );
  }
  t.equal(pingall.line, 'mininet> pingall');
  t.equal(alias.line, '$ alias weir="node $PWD/apps/controller"');
  await pingsAsPrinted('at first');

  t.equal(rest.length, 3);
  for (const { line, output } of rest) {
    const { stdout, stderr } = await runWeir(line.split(' ').slice(2), { env: { WEIR_URL: net.weir.url } });
    t.match(stdout, patternOf(output), line, { stderr });
    await pingsAsPrinted(`after ${line}`);
  }
  t.notMatch((await net.switches[0].flows()).join('\n'), /tp_dst/, 'the flow is gone');
});
