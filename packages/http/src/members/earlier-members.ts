import type { Datastore, Operation } from '@weir/datastore';
import { HttpError } from '../common/http-error.ts';
import { withCommit } from '../config/with-commit.ts';
import type { Members } from './members.ts';

/** Marks what only notation can say. A member of protocol 1 cannot compile it, and would delete the entry's old version. */
const UNMODELLED = '"weir:unmodelled":';

function needsProtocol2(operation: Operation): boolean {
  return 'entries' in operation && operation.entries.some(({ document }) => document.includes(UNMODELLED));
}

/** Refuses to store what a member of an earlier version could not send to a switch, for as long as there is one. */
export function sparingEarlierMembers(datastore: Datastore, members: Pick<Members, 'peers'>): Datastore {
  return withCommit(datastore, async (operations, ...rest) => {
    const earlier = members.peers.find(({ protocol }) => protocol === 1);
    if (earlier === undefined || !operations.some(needsProtocol2)) return datastore.config.commit(operations, ...rest);
    const cause = `member ${earlier.name} runs an earlier version of Weir, which cannot send "weir:unmodelled"`;
    throw new HttpError(503, 'operation-failed', `${cause}; upgrade it first. Nothing was changed`);
  });
}
