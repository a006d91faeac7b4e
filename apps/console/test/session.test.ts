import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashPassword, hashToken } from '@weir/http/credentials';
import { needs, tempDir } from '@weir/testkit';
import t from 'tap';
import { flow, openConsole } from './browser.ts';

t.test('the console behind credentials', { skip: needs('chromium') }, async (t) => {
  const settings = join(tempDir('console'), 'weir.json');
  const users = [{ name: 'viewer', 'password-hash': hashPassword('secret'), role: 'read-only' }];
  writeFileSync(
    settings,
    JSON.stringify({ users, tokens: [{ name: 'test', 'token-hash': hashToken('token'), role: 'admin' }] }),
  );
  const options = { args: ['--config', settings], headers: { authorization: 'Bearer token' } };
  const { weir, page, step, sees, visit } = await openConsole(t, options);
  await weir.put('/api/devices/openflow:1/config', { flow: [flow('a', 1)] });

  async function signIn() {
    await page.getByLabel('User').fill('viewer');
    await page.getByLabel('Password').fill('secret');
    await page.keyboard.press('Enter');
  }

  await step('a read-only user can look and plan, but is offered no change', async (t) => {
    await visit('devices/openflow:1/flows');
    await signIn();
    await page.getByRole('button', { name: 'View a' }).click();
    await page.getByLabel('Priority').fill('11');
    await sees('priority=11', '.changes');
    t.equal(await page.getByRole('button', { name: /Apply|Delete|Reconcile/ }).count(), 0);
  });

  await step('an ended session clears the page, step, and signing in returns to it', async (t) => {
    await page.context().clearCookies();
    await sees('You are signed out');
    t.notMatch(await page.locator('body').textContent(), 'openflow:1');
    await page.getByRole('button', { name: 'Sign in' }).click();
    await signIn();
    await sees('in_port=1');
  });

  await step('signing out ends the session', async (t) => {
    await page.getByRole('button', { name: 'Sign out' }).click();
    await sees('You are signed out');
    t.equal(await page.evaluate(async () => (await fetch('api/devices')).status), 401);
  });
});
