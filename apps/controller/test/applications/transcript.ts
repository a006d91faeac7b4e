import { needs, run, startMininet, until } from '@weir/testkit';

export const NEEDS_MININET = { skip: needs('mininet', 'host-tools') };

/**
 * Carries out the commands that a page or an example prints: `$ weir …` and `$ sudo mn …` at once, and then one line of
 * `mininet> …` or `$ curl …` for each call of `next`. The test fails if it leaves one out.
 */
export async function follow(t, text, cwd) {
  const lines = Array.from(text.matchAll(/^(?:\/\/ +)?((?:\$|mininet>) .*)$/gm), ([, line]) => line);
  const [, flags] = /^\$ (?:npx )?weir (.*)$/.exec(lines.shift());
  const [, topo] = /^\$ sudo mn --topo (\S+) --mac --controller remote$/.exec(lines.shift());
  const net = await startMininet({ topo, weir: { args: flags.split(' '), cwd } });
  const background = [];
  t.teardown(async () => {
    await Promise.all(background.map((child) => child.kill()));
    await net.stop();
  });
  // The user-space datapath that tests run on does not fill in the checksums that a host leaves to its interface.
  for (const { name } of net.hosts) await net.exec(name, ['ethtool', '-K', `${name}-eth0`, 'tx', 'off']);
  const hasTableMiss = async (bridge) => (await bridge.flows()).some((flow) => /priority=0 .*CONTROLLER/.test(flow));
  for (const bridge of net.switches) await until(() => hasTableMiss(bridge), `a table-miss flow on ${bridge.name}`);

  async function carryOut(line) {
    const [prompt, first, ...rest] = line.split(' ');
    if (prompt === '$') return run('sh', ['-c', line.slice(2).replace('http://127.0.0.1:8181', net.weir.url)]);
    if (first === 'link') return net.setLink(rest[0], rest[1], rest[2] === 'up');
    if (first === 'pingall') return net.pingAll({ wait: 3 });
    if (rest.at(-1) !== '&') return net.exec(first, ['sh', '-c', rest.join(' ')]);
    background.push(net.spawn(first, ['sh', '-c', `cd ${cwd} && exec ${rest.slice(0, -1).join(' ')}`]));
    return background.at(-1);
  }

  let current = '';
  return {
    net,
    next() {
      current = lines.shift();
      return carryOut(current);
    },
    /** Types the latest line once more. */
    again: () => carryOut(current),
    end() {
      t.same(lines, [], 'every command was run');
      t.same(
        net.weir.logs.filter(({ level }) => level >= 50),
        [],
        'without an error in the log',
      );
    },
  };
}
