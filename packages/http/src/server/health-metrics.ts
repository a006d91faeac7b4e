import type { Datastore } from '@weir/datastore';
import type { Controller, Measurement } from '@weir/engine/control';
import type { Members } from '../members/members.ts';

export interface HealthSources {
  controller: Controller;
  datastore: Datastore;
  members: Members;
}

function gauge(name: string, help: string, value: number | boolean, labels: Record<string, string> = {}): Measurement {
  return { name, help, kind: 'gauge', labels, value: Number(value) };
}

/** Whether this member can do its job, and the state of its storage and its cluster. */
export async function healthFigures({ controller, datastore, members }: HealthSources): Promise<Measurement[]> {
  const [ready, alarms, storage, cluster] = await Promise.all([
    controller.ready(),
    members.local.alarms(),
    datastore.status(),
    members.clustered ? controller.cluster() : undefined,
  ]);
  const isWritable = storage.faults.every(({ kind }) => kind === 'config-damaged');
  return [
    gauge('weir_ready', 'Whether /readyz answers 200.', ready),
    gauge('weir_alarms', 'Alarms that this member has raised.', alarms.length),
    ...alarms.map(({ kind }) => gauge('weir_alarms_by_kind', 'The same alarms, by kind.', 1, { kind })),
    gauge('weir_config_writable', 'Whether storage takes writes, as far as is known.', isWritable),
    gauge('weir_config_revision', 'The revision of config that this member has.', storage.revision),
    gauge('weir_config_format', 'The format of the stored config.', storage.format),
    gauge('weir_history_bytes', 'The stored size of the history of config.', storage.historyBytes),
    ...(cluster === undefined
      ? []
      : [
          gauge('weir_cluster_connected', 'Whether this member holds its lease in etcd.', cluster.connected),
          gauge('weir_cluster_members', 'The members that this one last knew of.', cluster.members.length),
        ]),
  ];
}
