import t from 'tap';
import { request } from '../src/page/api.ts';

for (const [method, limitMs] of [
  ['GET', 30_000],
  ['PUT', 120_000],
]) {
  t.test(`a ${method} is given ${limitMs} ms, and then the page says that no answer came`, async (t) => {
    const timer = new AbortController();
    const timeouts = t.capture(AbortSignal, 'timeout', () => timer.signal);
    const answer = t.capture(
      globalThis,
      'fetch',
      (_url, { signal }) => new Promise((_, reject) => (signal.onabort = reject)),
    );
    const asked = request(method, 'devices');
    t.same([timeouts.args(), answer().length], [[[limitMs]], 1]);
    timer.abort();
    await t.rejects(asked, { status: 0, message: 'Weir did not answer in time.' });
  });
}
