import { mkdtempDisposableSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Log } from '@weir/threads';
import type { Backend } from '../backend.ts';
import { DamageError, DatastoreError } from '../errors.ts';
import { type DatastoreOptions, openBackend } from '../server/backends.ts';
import { ALL_NODES, DamageList } from '../sqlite/damage.ts';
import { checkFormat, databasePath } from '../sqlite/database.ts';
import { Snapshot } from '../sqlite/reader.ts';
import type { Totals } from './format.ts';
import { readExport } from './read.ts';
import { type Output, writeExport } from './write.ts';

export { BadExportError } from './format.ts';
export type { Output, Totals };

export interface ImportOptions {
  /** Names the input in messages. */
  source: string;
  /** Without it, only a store that holds no node is written to. */
  replace?: boolean;
  /** Who the history names. */
  user?: string;
}

export interface ExportOptions {
  /** Exports what can be read of damaged config, with a warning for the rest. Without it damage fails the export. */
  skipDamaged?: boolean;
}

/** Writes out config as of one revision. A controller may be running on the same folder or etcd. */
export async function exportConfig(
  store: DatastoreOptions,
  output: Output,
  log: Log,
  { skipDamaged = false }: ExportOptions = {},
): Promise<Totals> {
  const damage = new DamageList();
  const path = databasePath(store.directory);
  function approve(): void {
    if (damage.size === 0) return;
    const parts = damage.list().map(({ what }) => what);
    const message = `${store.etcd ? 'config in etcd' : path} is damaged: ${parts.join('; ')}`;
    if (!skipDamaged) throw new DamageError(`${message}. To export the rest, add --skip-damaged`);
    log.error({}, `${message}. The export lacks that`);
  }

  if (store.etcd !== undefined) {
    const onDamage = (what: string): void => damage.add({ node: ALL_NODES, what });
    return withBackend({ ...store, onDamage }, log, async (backend) => {
      using snapshot = backend.store.snapshot();
      return await writeExport(snapshot, output, approve);
    });
  }
  if (!checkFormat(path)) throw new DatastoreError('missing', `there is no config in ${store.directory}`);
  using snapshot = new Snapshot(path, (found) => damage.add(found));
  return await writeExport(snapshot, output, approve);
}

/**
 * Makes config equal to an export, all at once or not at all. What that removes is retired, like any other deletion.
 * A cluster on etcd may be running; a controller on the data folder may not.
 */
export async function importConfig(
  store: DatastoreOptions,
  input: AsyncIterable<Uint8Array>,
  { source, replace = false, user }: ImportOptions,
  log: Log,
): Promise<Totals> {
  const { parts, totals } = await readExport(input, source);
  await withBackend(store, log, async (backend) => {
    const { node, flow } = backend.store.reader.count({});
    if (node > 0 && !replace) {
      const where = store.etcd === undefined ? store.directory : 'etcd';
      throw new DatastoreError('exists', `${where} holds config already (nodes: ${node}, flows: ${flow})`);
    }
    const [outcome] = await backend.write([{ parts, origin: { time: Date.now(), user } }]);
    if (outcome instanceof DatastoreError) throw outcome;
  });
  return totals;
}

/** A command that works on etcd keeps its copy out of the data folder. */
async function withBackend<T>(store: DatastoreOptions, log: Log, work: (backend: Backend) => Promise<T>): Promise<T> {
  using scratch = store.etcd && mkdtempDisposableSync(join(tmpdir(), 'weir-'));
  const backend = await openBackend({ ...store, directory: scratch?.path ?? store.directory }, 'command', log);
  try {
    return await work(backend);
  } finally {
    await backend.close();
  }
}
