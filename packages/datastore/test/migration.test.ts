import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CHECKOUT, needs, run, tempDir } from '@weir/testkit';
import tap from 'tap';
import { exportConfig } from '../src/backup/index.ts';
import { checkFormat } from '../src/sqlite/database.ts';
import { open, recordingLog } from './support/stores.ts';

const FIXTURE = join(CHECKOUT, 'apps/controller/test/fixtures/format-1');
const EXPORT = readFileSync(join(FIXTURE, 'export.jsonl'), 'utf8');
const OPENER = fileURLToPath(new URL('./support/open-folder.ts', import.meta.url));
/** Set WEIR_KILL_STRIDE=1 to try every single write. */
const STRIDE = Number(process.env.WEIR_KILL_STRIDE ?? 15);

function format1Folder() {
  const directory = tempDir('format-1');
  cpSync(join(FIXTURE, 'data'), directory, { recursive: true });
  return directory;
}

async function exported(directory) {
  const parts = [];
  await exportConfig({ directory }, async (part) => parts.push(part), recordingLog());
  return parts.join('');
}

/** Opens a new folder again and again, each time killed at a later call that changes a file, until none is left. */
async function* killedOpenings(makeFolder, strides) {
  for (const [calls, stride] of Object.entries(strides)) {
    for (let count = 1; ; count += stride) {
      const directory = makeFolder();
      const injection = ['-e', `trace=${calls}`, '-e', `inject=${calls}:signal=KILL:when=${count}`];
      const { code } = await run('strace', [...injection, process.execPath, OPENER, join(directory, 'config.db')]);
      if (code === 0) break;
      if (count > 500) throw new Error('the opening never succeeds');
      yield directory;
    }
  }
}

tap.test('a migration that is killed at any point leaves config whole', { skip: needs('strace') }, async (t) => {
  const formats = new Set();
  for await (const directory of killedOpenings(format1Folder, { pwrite64: STRIDE, 'fsync,fdatasync': 1 })) {
    formats.add(checkFormat(join(directory, 'config.db')));
    t.equal(await exported(directory), EXPORT);
    const { server } = await open(t, { directory });
    t.strictSame([server.status().format, server.status().faults, await exported(directory)], [2, [], EXPORT]);
    await server.close();
  }
  t.strictSame([...formats].sort(), [1, 2], 'kills came before and after the commit');
});

tap.test('a first start that is killed is not taken for damage', { skip: needs('strace') }, async (t) => {
  for await (const directory of killedOpenings(() => tempDir('new'), { 'fsync,fdatasync': Math.ceil(STRIDE / 3) })) {
    t.equal((await open(t, { directory })).server.status().revision, 0);
  }
});

tap.test('damage from before the migration is not given a checksum', async (t) => {
  const directory = format1Folder();
  const bytes = readFileSync(join(directory, 'config.db'));
  const at = bytes.indexOf('{"id":"far"');
  writeFileSync(join(directory, 'config.db'), bytes.fill(0, at, at + 14));
  await t.rejects(exported(directory), { message: /flow "far"/ });
  await (await open(t, { directory })).server.close();
  await t.rejects(exported(directory), { message: /flow "far"/ });
});
