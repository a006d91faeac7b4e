import { rmSync } from 'node:fs';
import { Agent } from 'node:https';
import { join } from 'node:path';
import { Child, runOk } from '../basics/child.ts';
import { tempDir } from '../basics/folders.ts';
import { freePorts, LOOPBACK } from '../basics/ports.ts';
import { until } from '../basics/until.ts';
import { httpRequest } from '../controller/http.ts';
import { Metrics } from '../controller/metrics.ts';
import type { Certificates } from './certificates.ts';

export interface EtcdOptions {
  members?: number;
  /** Serve clients over TLS with `server`. */
  tls?: Certificates;
  /** With `tls`, also demand a client certificate signed by `ca`. */
  clientCertificates?: boolean;
  /** Turn authentication on, with this user in the root role. */
  auth?: { user: string; password: string };
  /** More flags for every member. */
  args?: string[];
}

export class EtcdMember {
  readonly name: string;
  readonly port: number;
  readonly url: string;
  readonly #args: string[];
  readonly #agent: Agent | undefined;
  #child: Child;

  constructor(name: string, port: number, args: string[], tls?: Certificates) {
    this.name = name;
    this.port = port;
    this.url = `${tls ? 'https' : 'http'}://${LOOPBACK}:${port}`;
    this.#args = ['--name', name, '--listen-client-urls', this.url, '--advertise-client-urls', this.url, ...args];
    this.#agent = tls && new Agent({ ca: tls.ca.certPem, cert: tls.client.certPem, key: tls.client.keyPem });
    this.#child = this.#spawn();
  }

  get running(): boolean {
    return this.#child.running;
  }

  async stop(): Promise<void> {
    await this.#child.stop();
  }

  async kill(): Promise<void> {
    await this.#child.kill();
  }

  signal(signal: NodeJS.Signals): void {
    this.#child.signal(signal);
  }

  /** Starts the member again on its data. It serves only with a quorum, so wait with `Etcd.leader`. */
  async start(): Promise<void> {
    if (!this.running) this.#child = this.#spawn();
  }

  /** Gives a stopped member the data of a snapshot file, as `etcdctl snapshot restore` does, or with none no data. */
  async replaceData(snapshot?: string): Promise<void> {
    const flag = (name: string): string[] => [name, this.#args[this.#args.indexOf(name) + 1]];
    rmSync(flag('--data-dir')[1], { recursive: true, force: true });
    if (snapshot === undefined) return;
    const flags = ['--name', '--data-dir', '--initial-cluster', '--initial-advertise-peer-urls'].flatMap(flag);
    await runOk('etcdctl', ['snapshot', 'restore', snapshot, ...flags]);
  }

  /** Calls etcd's JSON gateway, for example `call('/v3/kv/compaction', { revision: 9 })`. */
  async call(path: string, body: object = {}): Promise<unknown> {
    const reply = await httpRequest(this.url, 'POST', path, body, { agent: this.#agent });
    if (reply.status !== 200) throw new Error(`etcd answered ${path} with ${reply.status}: ${reply.text}`);
    return reply.json;
  }

  /** Rewrites one key until the database is larger than the quota and the alarm is up, as etcd gets when it fills. */
  async exceedQuota(): Promise<void> {
    const quota = await this.#metric('etcd_server_quota_backend_bytes');
    const put = (bytes: number): Promise<unknown> =>
      this.call('/v3/kv/put', { key: btoa('ballast'), value: Buffer.alloc(bytes).toString('base64') }).catch(() => {});
    await until(async () => {
      await this.#disarm();
      const { dbSize } = (await this.call('/v3/maintenance/status')) as { dbSize: string };
      const room = quota - Number(dbSize);
      // etcd knows its size only as of its last commit, so writes that come together take it past the quota.
      await Promise.all([1, 2, 3, 4].map(() => put(Math.max(1, Math.min(Math.floor(room / 2), 2 ** 19)))));
      return room < 0;
    }, 'etcd to exceed its quota');
  }

  /** What `etcdctl defrag` and `etcdctl alarm disarm` do. */
  async defragmentAndDisarm(): Promise<void> {
    await this.call('/v3/maintenance/defragment');
    await this.#disarm();
  }

  async #disarm(): Promise<void> {
    const { alarms = [] } = (await this.call('/v3/maintenance/alarm', { action: 'GET' })) as { alarms?: object[] };
    for (const alarm of alarms) await this.call('/v3/maintenance/alarm', { ...alarm, action: 'DEACTIVATE' });
  }

  async isLeader(): Promise<boolean> {
    return (await this.#metric('etcd_server_is_leader')) === 1;
  }

  waitUntilServing(): Promise<void> {
    return this.#child.until(() => this.#metric('etcd_server_has_leader'), `etcd member ${this.name} to serve`);
  }

  async #metric(name: string): Promise<number> {
    const reply = await httpRequest(this.url, 'GET', '/metrics', undefined, { agent: this.#agent, timeout: 2000 });
    return new Metrics(reply.text).sum(name);
  }

  #spawn(): Child {
    // etcd 3.4 starts on arm64 only when told to.
    return new Child('etcd', this.#args, { env: process.arch === 'arm64' ? { ETCD_UNSUPPORTED_ARCH: 'arm64' } : {} });
  }
}

export class Etcd {
  readonly members: EtcdMember[];
  readonly urls: string[];
  /** All client URLs, as `--etcd` takes them. */
  readonly url: string;

  constructor(members: EtcdMember[]) {
    this.members = members;
    this.urls = members.map((member) => member.url);
    this.url = this.urls.join(',');
  }

  /** Waits until a running member leads. */
  leader(): Promise<EtcdMember> {
    return until(async () => {
      const leads = await Promise.all(this.members.map((member) => member.isLeader().catch(() => false)));
      return this.members[leads.indexOf(true)];
    }, 'an etcd leader');
  }

  /** Saves a snapshot of the leader, and gives its path. */
  async snapshot(): Promise<string> {
    const path = join(tempDir('etcd-snapshot'), 'snapshot.db');
    await runOk('etcdctl', ['--endpoints', (await this.leader()).url, 'snapshot', 'save', path]);
    return path;
  }

  /** Kills all members and starts them again from a snapshot, or without one from nothing. */
  async restore(snapshot?: string): Promise<void> {
    await this.stop();
    await Promise.all(this.members.map((member) => member.replaceData(snapshot)));
    await Promise.all(this.members.map((member) => member.start()));
    await Promise.all(this.members.map((member) => member.waitUntilServing()));
  }

  async enableAuthentication(user: string, password: string): Promise<void> {
    const member = await this.leader();
    await member.call('/v3/auth/role/add', { name: 'root' });
    for (const name of new Set(['root', user])) {
      await member.call('/v3/auth/user/add', { name, password });
      await member.call('/v3/auth/user/grant', { user: name, role: 'root' });
    }
    await member.call('/v3/auth/enable');
  }

  async stop(): Promise<void> {
    await Promise.all(this.members.map((member) => member.kill()));
  }
}

function securityFlags({ tls, clientCertificates }: EtcdOptions): string[] {
  if (!tls) return [];
  const flags = ['--cert-file', tls.server.cert, '--key-file', tls.server.key];
  return clientCertificates ? [...flags, '--client-cert-auth', '--trusted-ca-file', tls.ca.cert] : flags;
}

/** A private etcd cluster on loopback. */
export async function startEtcd(options: EtcdOptions = {}): Promise<Etcd> {
  const { members: count = 1, args = [], auth } = options;
  const folder = tempDir('etcd');
  const peers = (await freePorts(count)).map((port) => `http://${LOOPBACK}:${port}`);
  const cluster = peers.map((peer, index) => `etcd${index}=${peer}`).join(',');
  const members = (await freePorts(count)).map((port, index) => {
    const flags = [
      ...['--data-dir', join(folder, String(index)), '--initial-cluster', cluster, '--bcrypt-cost', '4'],
      ...['--listen-peer-urls', peers[index], '--initial-advertise-peer-urls', peers[index]],
    ];
    return new EtcdMember(`etcd${index}`, port, [...flags, ...securityFlags(options), ...args], options.tls);
  });
  const etcd = new Etcd(members);
  try {
    await Promise.all(members.map((member) => member.waitUntilServing()));
    if (auth) await etcd.enableAuthentication(auth.user, auth.password);
  } catch (error) {
    await etcd.stop();
    throw error;
  }
  return etcd;
}
