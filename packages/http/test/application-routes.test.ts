import { until } from '@weir/testkit';
import Fastify from 'fastify';
import t from 'tap';
import { HTTP_LIMITS } from '../src/common/limits.ts';
import { serveApplications } from '../src/server/application-routes.ts';
import { ADMIN, credentials, startServer, VIEWER } from './harness.ts';

t.test("applications' routes need credentials, and the read-only role may only read", async (t) => {
  const { url } = await startServer(t, { settings: credentials() });
  const status = async (method, headers) => (await fetch(`${url}/apps/none/rules`, { method, headers })).status;
  t.same([await status('GET'), await status('PUT', VIEWER)], [401, 403]);
  t.same([await status('GET', VIEWER), await status('PUT', ADMIN)], [404, 404], 'these get as far as the name');
});

t.test('a handler that does not answer times out, and counts against the limit until it does', async (t) => {
  const answer = Promise.withResolvers();
  const applications = { list: async () => [{ name: 'slow' }], call: () => answer.promise };
  const app = Fastify().decorateRequest('caller', { getter: () => ({ name: null }) });
  app.setErrorHandler((error, _request, reply) => reply.code(error.status).send());
  serveApplications(app, applications, { ...HTTP_LIMITS, applicationCalls: 2, applicationReplyMs: 10 });
  const status = async () => (await app.inject('/apps/slow/x')).statusCode;
  t.same([await status(), await status(), await status()], [504, 504, 429]);
  answer.resolve({ type: 'reply' });
  t.ok(await until(async () => (await status()) === 204));
});
