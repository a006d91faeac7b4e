import type { Cluster } from '@weir/cluster';
import type { DatastoreStatus } from '@weir/datastore';
import type { Engine } from '@weir/engine/main';
import type { Logger } from 'pino';

const CHECK_MS = 500;
/** An alarm that lasts is raised again this often, which repeats it in the log. */
const REPEAT_MS = 60_000;

/** With one of these a member can take no write or own no switch, so a load balancer should pass it by. */
const UNREADY_KINDS = ['storage-lost', 'etcd-unreachable', 'etcd-diverged', 'no-lease'];

interface Condition {
  kind: string;
  node: string;
  message: string;
}

export interface HealthParts {
  engine: Engine;
  cluster: Cluster;
  datastoreStatus(): Promise<DatastoreStatus>;
  log: Logger;
}

/**
 * Keeps an alarm up for as long as each fault of storage or of the cluster lasts, and `/readyz` in line with them.
 * Gives the function that stops it.
 */
export function watchHealth({ engine, cluster, datastoreStatus, log }: HealthParts): () => void {
  const raised = new Map<string, Condition & { raisedAt: number }>();
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;

  function show(conditions: Condition[]): void {
    const present = new Map(conditions.map((condition) => [`${condition.kind} ${condition.node}`, condition]));
    for (const [key, { kind, node }] of raised) {
      if (present.has(key)) continue;
      raised.delete(key);
      engine.alarms.clear(kind, node);
      log.info({ alarm: kind, node }, 'the alarm is over');
    }
    for (const [key, condition] of present) {
      const before = raised.get(key);
      if (before?.message === condition.message && performance.now() - before.raisedAt < REPEAT_MS) continue;
      raised.set(key, { ...condition, raisedAt: performance.now() });
      engine.alarms.raise(condition.kind, condition.node, condition.message);
    }
    engine.ready = !conditions.some(({ kind }) => UNREADY_KINDS.includes(kind));
  }

  async function check(): Promise<void> {
    // The end of the datastore's thread ends the process, so there is nothing to report of it here.
    const status = await datastoreStatus().catch(() => undefined);
    if (stopped) return;
    const conditions: Condition[] = [...(status?.faults ?? [])];
    if (conditions.some(({ kind }) => kind === 'etcd-diverged')) {
      // Its switches would never get another change of config from this member.
      void cluster.stop();
    } else if (!cluster.connected) {
      const message = 'this member holds no lease in etcd, so it programs no switch and answers no packet-in';
      conditions.push({ kind: 'no-lease', node: '', message });
    }
    if (cluster.connected && status !== undefined) conditions.push(...outdatedMembers(cluster, status.format));
    show(conditions);
    timer = setTimeout(check, CHECK_MS);
  }

  void check();
  return () => {
    stopped = true;
    clearTimeout(timer);
  };
}

/** A member of protocol version 1 reads only format 1. It raises no alarm of its own when it can no longer follow. */
function outdatedMembers(cluster: Cluster, format: number): Condition[] {
  const names = cluster.members().flatMap(({ name, protocol }) => (protocol === 1 && format > 1 ? name : []));
  if (names.length === 0) return [];
  const message = `these members cannot read config of format ${format}, and program no switch that they own: ${names.join(', ')}. Upgrade or stop them`;
  return [{ kind: 'member-outdated', node: '', message }];
}
