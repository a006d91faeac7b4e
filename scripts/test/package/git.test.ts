import { needs, runOk } from '@weir/testkit';
import t from 'tap';
import { freshCopy, INSTALL_LIMIT_MS, tryInstalled } from './installed.ts';

t.test('an install from a git URL', { skip: needs('ovs'), timeout: INSTALL_LIMIT_MS }, async (t) => {
  const cwd = await freshCopy();
  const git = (...args) =>
    runOk('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args], { cwd });
  await git('init', '--quiet');
  await git('add', '.');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Everything');
  await tryInstalled(t, `git+file://${cwd}`);
});
