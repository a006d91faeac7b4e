import { join } from 'node:path';
import { needs, runOk } from '@weir/testkit';
import t from 'tap';
import { asUser, freshCopy, INSTALL_LIMIT_MS, tryInstalled, tryNewProject } from './installed.ts';

t.test('the tarball of npm pack', { skip: needs('ovs'), timeout: INSTALL_LIMIT_MS }, async (t) => {
  const source = await freshCopy();
  const tarball = join(source, (await asUser(source, 'npm', 'pack', '--silent')).trim());
  const files = (await runOk('tar', ['-tzf', tarball])).trim().split('\n');
  t.strictSame(
    files.filter((file) => !/^package\/(dist\/|docs\/|README.md$|package.json$)/.test(file)),
    [],
    'holds only the bundle and the docs',
  );
  await tryNewProject(t, await tryInstalled(t, tarball));
});
