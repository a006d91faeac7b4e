import type { Channel } from '@weir/threads';
import { checkText } from '../config/runs.ts';
import { packOperation } from '../config/steps.ts';
import type { ConfigHistory } from '../history/types.ts';
import type { ServerCalls } from '../protocol.ts';

export function historyClient(server: Channel<ServerCalls>): ConfigHistory {
  return {
    list: (query) => server.call('history', query),
    changes: (revision, query) => server.call('changesOf', revision, query),
    planRollback: (revision, query) => server.call('planRollback', revision, query),
    async rollback(revision, node, author, requirements = []) {
      // Anything malformed must fail here, and not when every member of a cluster replays it.
      if (!Number.isSafeInteger(revision) || revision < 0) throw new RangeError(`${revision} is not a revision`);
      if (node !== undefined) checkText(node, 'a node id');
      return server.call('rollback', [...requirements.map(packOperation), { op: 'rollback', revision, node }], author);
    },
  };
}
