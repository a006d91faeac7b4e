import { makeCertificates, needs, startEtcd } from '@weir/testkit';
import tap from 'tap';
import { flow, put } from './support/entries.ts';
import { freshPrefix, open } from './support/stores.ts';

tap.test('a user name and password', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd({ auth: { user: 'weir', password: 'right horse' } });
  t.teardown(() => server.stop());
  const etcd = { ...freshPrefix(server.urls), username: 'weir', password: 'right horse' };
  await t.rejects(open(t, { etcd: freshPrefix(server.urls) }), { code: 'unusable', message: /asks for a user name/ });
  const wrong = await open(t, { etcd: { ...etcd, password: 'wrong horse' } }).catch((error) => error);
  t.match(wrong, { code: 'unusable', message: /authentication failed/ });
  t.notMatch(wrong.message, /horse/);

  const { config } = await open(t, { etcd });
  await put(config, flow('s', 'a'));
  await server.members[0].kill();
  await server.members[0].start();
  await server.leader();
  const other = await open(t, { etcd });
  await config.reached((await put(other.config, flow('s', 'b'))).revision);
  t.equal((await config.count({})).flow, 2, 'it signs in again when etcd has forgotten its token');
});

tap.test('TLS with a client certificate', { skip: needs('etcd', 'openssl') }, async (t) => {
  const certificates = await makeCertificates();
  const server = await startEtcd({ tls: certificates, clientCertificates: true });
  t.teardown(() => server.stop());
  const { ca, otherCa, client } = certificates;
  const etcd = { ...freshPrefix(server.urls), ca: ca.certPem, cert: client.certPem, key: client.keyPem };
  t.equal((await put((await open(t, { etcd })).config, flow('s', 'a'))).revision, 1);
  await t.rejects(open(t, { etcd: { ...etcd, ca: otherCa.certPem } }), {
    code: 'unusable',
    message: /TLS.*certificate/,
  });
  await t.rejects(open(t, { etcd: { ...etcd, key: undefined } }), { code: 'unusable', message: /private key/ });
});

tap.test('authentication that is turned on later is met by signing in', { skip: needs('etcd') }, async (t) => {
  const server = await startEtcd();
  t.teardown(() => server.stop());
  const { config, log } = await open(t, { etcd: { ...freshPrefix(server.urls), username: 'weir', password: 'horse' } });
  await put(config, flow('s', 'a'));
  await server.enableAuthentication('weir', 'horse');
  t.equal((await put(config, flow('s', 'b'))).revision, 2);
  t.strictSame(log.lines, []);
});
