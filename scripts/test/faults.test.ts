import { fileURLToPath } from 'node:url';
import { needs, run } from '@weir/testkit';
import tap from 'tap';

const FAULTS = fileURLToPath(new URL('../faults/index.ts', import.meta.url));

tap.test('a cluster outlasts each kind of fault once', { skip: needs('etcd', 'ovs') }, async (t) => {
  const { code, stdout, stderr } = await run(process.execPath, [FAULTS, '--quick'], { timeout: 400_000 });
  t.equal(code, 0, stderr + stdout);
  t.match(stderr, /out and restarted/);
});
