import t from 'tap';
import { PART_BYTES, stageBlob } from '../src/etcd/blobs.ts';

/** Sends three parts to an etcd where this many seconds pass before each. */
function stage(pauseSeconds) {
  let granted = 0;
  let left = 0;
  const etcd = {
    async grant(seconds) {
      granted = left = seconds;
      return 'lease';
    },
    async keepAlive() {
      left = granted;
    },
    async txn({ when }) {
      if (when) left -= pauseSeconds;
      return { succeeded: left >= 0 };
    },
  };
  return stageBlob(etcd, 'blob', Buffer.alloc(3 * PART_BYTES));
}

t.test('a large write may pause for 30 s before each part, and no longer', async (t) => {
  t.equal((await stage(30)).parts, 3);
  await t.rejects(stage(31), { code: 'unavailable', message: /stalled for 30 s; nothing was changed/ });
});
