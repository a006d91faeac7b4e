import { randomUUID } from 'node:crypto';
import { EtcdConnection } from '@weir/etcd';
import { startEtcd, startProxy, until } from '@weir/testkit';
import { createEtcdCluster } from '../../src/index.ts';

const quiet = { info() {}, warn() {}, error() {} };

export async function etcdFor(t, options) {
  const etcd = await startEtcd(options);
  t.teardown(() => etcd.stop());
  return etcd;
}

export const deviceIds = (count) => Array.from({ length: count }, (_, i) => `openflow:${i + 1}`);

/** Members in this process, and a referee that notes every breach of the `Candidate` contract. */
export class Arena {
  breaches = [];
  gains = 0;
  members = [];
  #t;
  #etcd;
  #prefix = `/test/${randomUUID()}`;
  #terms = new Map();

  constructor(t, etcd) {
    this.#t = t;
    this.#etcd = etcd;
  }

  /** With `proxied`, the member reaches etcd through `member.proxy`. */
  async join(name, { devices = [], proxied = false, leaseMs, endpoints = this.#etcd.urls } = {}) {
    const proxy = proxied ? await startProxy(this.#etcd.members[0].port) : undefined;
    const etcd = new EtcdConnection({
      endpoints: proxy ? [`http://127.0.0.1:${proxy.port}`] : endpoints,
      prefix: this.#prefix,
    });
    const cluster = await createEtcdCluster({ name, etcd, leaseMs }, quiet);
    this.#t.teardown(async () => {
      await cluster.stop();
      await proxy?.stop();
    });
    await cluster.start(`http://${name}`);
    const member = {
      name,
      cluster,
      proxy,
      owned: new Set(),
      heard: new Map(),
      withdraw: new Map(),
      yielding: async () => {},
    };
    this.members.push(member);
    for (const device of devices) this.connect(member, device);
    return member;
  }

  connect(member, device) {
    const hear = (call) => {
      if (member.heard.get(device) === call) this.breaches.push(`${member.name} heard ${call} twice for ${device}`);
      member.heard.set(device, call);
    };
    const withdraw = member.cluster.campaign(device, {
      gain: (term) => {
        hear('gain');
        const rival = this.members.find(({ owned, cluster }) => owned.has(device) && cluster.lease.held);
        if (rival) this.breaches.push(`${member.name} gained ${device} while ${rival.name} could write to it`);
        if (term <= (this.#terms.get(device) ?? 0n)) this.breaches.push(`the term of ${device} did not grow`);
        this.#terms.set(device, term);
        member.owned.add(device);
        this.gains++;
      },
      yield: async () => {
        hear('yield');
        await member.yielding();
        member.owned.delete(device);
      },
    });
    member.withdraw.set(device, () => {
      member.owned.delete(device);
      member.heard.delete(device);
      withdraw();
    });
  }

  /** Waits until the members own these numbers of devices, in any order. */
  shared(members, counts) {
    const sorted = (numbers) => numbers.toSorted((a, b) => a - b).join();
    return until(() => sorted(members.map(({ owned }) => owned.size)) === sorted(counts), `loads of ${counts}`);
  }
}
