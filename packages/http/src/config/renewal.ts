import type { Commit, ConfigTree, Datastore, Operation } from '@weir/datastore';
import type { DeviceControl, EntryName } from '@weir/engine/control';
import { within } from '@weir/threads';
import { forDevices } from '../common/fan-out.ts';
import { withCommit } from './with-commit.ts';

/** How long a write's answer waits for a busy owner to take note. The flows are renewed all the same. */
export const RENEWAL_WAIT_MS = 1000;

/** Finds a timeout that is not zero in a stored flow. The owner knows which flows really have one. */
const TIMEOUT = /timeout"?[:=] ?"?[1-9]/;

/** The flows with a timeout that the commit may have written just as they were, by device. */
function rewrittenFlows(operations: Operation[], { existed }: Commit): Map<string, EntryName[]> {
  const byNode = new Map<string, EntryName[]>();
  // An operation may also put back what an earlier one has removed, and then finds nothing there itself.
  const first = existed.indexOf(true);
  for (const operation of first < 0 ? [] : operations.slice(first)) {
    if (!('entries' in operation)) continue;
    for (const { node, kind, table, id, document } of operation.entries) {
      if (kind === 'flow' && TIMEOUT.test(document))
        byNode.getOrInsertComputed(node, () => []).push({ kind, table, id });
    }
  }
  return byNode;
}

/**
 * Writing a flow that has expired installs it again. If the body is the same as before, the datastore has no change to
 * pass on, so this datastore also tells the device's owner of such writes.
 */
export function renewingFlows(datastore: Datastore, device: (id: string) => DeviceControl): Datastore {
  const commit: ConfigTree['commit'] = async (operations, ...rest) => {
    const writtenAt = Date.now();
    const done = await datastore.config.commit(operations, ...rest);
    const flows = [...rewrittenFlows(operations, done)];
    // A device that is away, or changing owner, gets all its flows when it is next taken on.
    const renew = ([node, entries]: [string, EntryName[]]): Promise<void> =>
      device(node)
        .renew(done.revision, { entries, writtenAt })
        .catch(() => {});
    if (flows.length > 0) await within(RENEWAL_WAIT_MS, forDevices(flows, renew), undefined);
    return done;
  };
  return withCommit(datastore, commit);
}
