import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runOk } from '../basics/child.ts';
import { tempDir } from '../basics/folders.ts';

export interface Identity {
  /** Paths of the PEM files. */
  cert: string;
  key: string;
  certPem: string;
  keyPem: string;
}

export interface Certificates {
  ca: Identity;
  otherCa: Identity;
  /** All but the authorities are good for localhost and 127.0.0.1, as server and as client. */
  server: Identity;
  client: Identity;
  /** Signed by `ca`, and long expired. */
  expired: Identity;
  /** Signed by `otherCa`. */
  stranger: Identity;
  issue(commonName: string): Promise<Identity>;
}

const DAY_MS = 86_400_000;

// Only `openssl ca` takes a start and an end date in every OpenSSL release, and it wants a file like this.
const SETTINGS = `
[req]
distinguished_name = policy
[ca]
default_ca = signing
[signing]
database = index
serial = serial
new_certs_dir = .
default_md = sha256
policy = policy
[policy]
commonName = supplied
[authority]
basicConstraints = critical, CA:true
keyUsage = keyCertSign
[peer]
subjectAltName = DNS:localhost, IP:127.0.0.1
extendedKeyUsage = serverAuth, clientAuth
`;

function daysFromNow(days: number): string {
  return `${new Date(Date.now() + days * DAY_MS).toISOString().replace(/\D/g, '').slice(0, 14)}Z`;
}

/** Without an issuer the result is an authority. */
async function create(commonName: string, issuer?: Identity, lastDay = 7): Promise<Identity> {
  const cwd = tempDir('certificate');
  const [cert, key] = [join(cwd, 'cert.pem'), join(cwd, 'key.pem')];
  writeFileSync(join(cwd, 'settings'), SETTINGS);
  writeFileSync(join(cwd, 'index'), '');
  writeFileSync(join(cwd, 'serial'), `01${randomBytes(8).toString('hex')}\n`);
  const request = 'req -config settings -new -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -out request';
  await runOk('openssl', [...request.split(' '), '-keyout', key, '-subj', `/CN=${commonName}`], { cwd });
  const signer = issuer
    ? ['-extensions', 'peer', '-cert', issuer.cert, '-keyfile', issuer.key]
    : ['-extensions', 'authority', '-selfsign', '-keyfile', key];
  const dates = ['-startdate', daysFromNow(-60), '-enddate', daysFromNow(lastDay)];
  const signing = 'ca -config settings -batch -notext -in request';
  await runOk('openssl', [...signing.split(' '), '-out', cert, ...signer, ...dates], { cwd });
  return { cert, key, certPem: readFileSync(cert, 'utf8'), keyPem: readFileSync(key, 'utf8') };
}

/** Throw-away certificates in temporary folders. */
export async function makeCertificates(): Promise<Certificates> {
  const [ca, otherCa] = await Promise.all([create('Test authority'), create('Unknown authority')]);
  const [server, client, expired, stranger] = await Promise.all([
    create('localhost', ca),
    create('client', ca),
    create('expired', ca, -30),
    create('stranger', otherCa),
  ]);
  return { ca, otherCa, server, client, expired, stranger, issue: (commonName) => create(commonName, ca) };
}
