import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child, needs, run, startWeir, tempDir } from '@weir/testkit';
import tap from 'tap';
import { CONTROLLER, flowOf, flowPath, NODES, WITH_SMALL_FILES } from '../cluster/rig.ts';

const BATCH = 500;

const write = (weir, number) =>
  weir.put(`/api/devices/openflow:${number}/config`, {
    flow: Array.from({ length: BATCH }, (_, i) => flowOf(i + 1, number)),
  });

async function flowCounts(weir) {
  const { node } = (await weir.json(`${NODES}?content=config`))['opendaylight-inventory:nodes'];
  return node.map((each) => each['flow-node-inventory:table'][0].flow.length);
}

/** Writes until one is refused, and checks that exactly the others are there. Gives their number. */
async function fill(t, weir) {
  let stored = 0;
  let reply = await write(weir, 1);
  while (reply.status < 300 && ++stored < 200) reply = await write(weir, stored + 1);
  t.match(reply, { status: 507, text: /the disk has no room.*nothing was changed/ });
  t.ok(stored > 0);
  t.strictSame(await flowCounts(weir), Array(stored).fill(BATCH), 'reads go on');
  return stored;
}

tap.test('a limit on the size of files refuses a write and loses none', async (t) => {
  const weir = await startWeir({ workers: 1, command: WITH_SMALL_FILES });
  t.teardown(() => weir.stop());
  const stored = await fill(t, weir);
  await weir.restart({ signal: 'SIGKILL', command: CONTROLLER });
  t.strictSame(await flowCounts(weir), Array(stored).fill(BATCH));
  t.ok((await write(weir, stored + 1)).status < 300);
});

tap.test(
  'a full disk refuses a write, loses none, and is used again once it has room',
  { skip: needs('root') },
  async (t) => {
    // The small file system exists only in the namespace of this child, and goes with it.
    const folder = tempDir('disk');
    const holder = new Child('unshare', [
      '--mount',
      'sh',
      '-c',
      'mount -t tmpfs -o size=4m weir "$0" && : > "$0/ballast" && exec sleep 600',
      folder,
    ]);
    t.teardown(() => holder.stop());
    const ballast = join(`/proc/${holder.pid}/root`, folder, 'ballast');
    await holder.until(() => existsSync(ballast), 'the small file system');
    writeFileSync(ballast, Buffer.alloc(2 * 2 ** 20));
    const inside = ['nsenter', `--mount=/proc/${holder.pid}/ns/mnt`, ...CONTROLLER];
    const weir = await startWeir({ workers: 1, command: inside, data: join(folder, 'data') });
    t.teardown(() => weir.stop());

    const stored = await fill(t, weir);
    const backup = await run(inside[0], [...inside.slice(1), 'export', join(folder, 'backup'), '--data', weir.data]);
    t.match(backup, { code: 2, stderr: /cannot write .*backup: ENOSPC/ });
    await weir.restart({ signal: 'SIGKILL' });
    t.strictSame(await flowCounts(weir), Array(stored).fill(BATCH), 'it starts on the full disk');

    rmSync(ballast);
    t.ok((await weir.put(flowPath('openflow:1', 600), { flow: [flowOf(600, 1)] })).status < 300);
    t.ok((await write(weir, stored + 1)).status < 300);
  },
);
