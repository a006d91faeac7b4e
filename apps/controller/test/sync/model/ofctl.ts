import { Child, OVS_PROTOCOLS } from '@weir/testkit';

/** Runs ovs-ofctl's dump commands on one bridge from a shell that stays, since forking Node for each costs twice as much. */
export function startDumper(ovs, bridge) {
  const ofctl = `ovs-ofctl -O ${OVS_PROTOCOLS[bridge.version]} --no-names --no-stats`;
  const shell = new Child(
    'sh',
    ['-c', `while read -r what; do ${ofctl} "$what" ${bridge.name} 2>&1; echo "end $?"; done`],
    { env: ovs.env },
  );
  const waiting = [];
  let lines = [];
  shell.onLine((line) => {
    if (!line.startsWith('end ')) return void lines.push(line.trim());
    const { resolve, reject } = waiting.shift();
    if (line === 'end 0') resolve(lines.filter((each) => each !== '' && !/^(OFPST|NXST)_/.test(each)));
    else reject(new Error(`ovs-ofctl failed: ${lines.join(' ')}`));
    lines = [];
  });
  return {
    dump(what) {
      shell.process.stdin.write(`dump-${what}\n`);
      return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
    },
    stop: () => shell.kill(),
  };
}
