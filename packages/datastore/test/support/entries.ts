import { randomBytes } from 'node:crypto';

export const node = (id, document = '{}') => ({ node: id, kind: 'node', table: 0, id: '', document });
export const table = (on, number, document = '{}') => ({ node: on, kind: 'table', table: number, id: '', document });
export const flow = (on, id, document = '{"v":1}', number = 0) => ({
  node: on,
  kind: 'flow',
  table: number,
  id,
  document,
});
export const group = (on, id, document = '{"v":1}') => ({ node: on, kind: 'group', table: 0, id, document });
export const meter = (on, id, document = '{"v":1}') => ({ node: on, kind: 'meter', table: 0, id, document });

export const flows = (on, count, document = (i) => `{"v":${i}}`) =>
  Array.from({ length: count }, (_, i) => flow(on, `f${i}`, document(i)));

/** A document that compression cannot shrink below `bytes`. */
export const noise = (bytes) => `{"v":"${randomBytes(bytes).toString('base64')}"}`;

export const put = (config, ...entries) => config.commit([{ op: 'put', entries: entries.flat() }]);
export const remove = (config, scope) => config.commit([{ op: 'remove', scope }]);
export const readAll = async (config, scope = {}) => (await Array.fromAsync(config.read(scope))).flat();

export function snapshotOf(config, id) {
  return new Promise((resolve) => {
    const stop = config.follow(id, {
      snapshot(snapshot) {
        stop();
        resolve(snapshot);
      },
      change() {},
    });
  });
}

/** Follows a node and keeps its flows by id, as a synchronizer would. */
export function mirror(config, id) {
  const state = { flows: new Map(), snapshots: 0, changes: [] };
  state.stop = config.follow(id, {
    snapshot({ entries }) {
      state.snapshots++;
      state.flows = new Map(entries.filter(({ kind }) => kind === 'flow').map((entry) => [entry.id, entry.document]));
    },
    change(changes, revision) {
      state.changes.push({ changes, revision });
      for (const { kind, id, after } of changes) {
        if (kind !== 'flow') continue;
        if (after === null) state.flows.delete(id);
        else state.flows.set(id, after);
      }
    },
  });
  return state;
}
