import { formatPath, type Path } from '@weir/model';
import { authorOf } from '../../common/author.ts';
import { preconditionFailed, preconditions } from '../../config/conditions.ts';
import { dataOf, kindBelow, locate, scopeOf } from '../../config/storage.ts';
import type { Exchange } from '../exchange.ts';
import { descend } from '../read/tree.ts';
import { type Committed, type Transaction, transact } from './transaction.ts';

/** Runs a request's transaction in its caller's name, if the data at `target` meets its `If-Match` and `If-None-Match`. */
export function transactFor<Result>(
  exchange: Exchange,
  target: Path,
  build: (transaction: Transaction) => Promise<Result>,
): Promise<Committed<Result>> {
  const { services, request } = exchange;
  const buildIfMet = async (transaction: Transaction): Promise<Result> => {
    await addPreconditions(exchange, transaction, target);
    return build(transaction);
  };
  return transact(services.datastore.config, buildIfMet, authorOf(request));
}

/** A part of an entry has that entry's tag, but only while the part exists. So it is with `nodes` and the whole tree. */
async function addPreconditions(
  { request, services }: Exchange,
  transaction: Transaction,
  target: Path,
): Promise<void> {
  const { entry, inside } = locate(target);
  const [condition] = preconditions(request, scopeOf(entry));
  if (!condition) return;
  let exists = true;
  if (entry && inside.length > 0 && !kindBelow(entry, inside[0].member.key)) {
    const document = await transaction.get(entry);
    exists = document !== undefined && (await descend(dataOf(entry, document), inside)) !== undefined;
  } else if (target.length === 1) {
    const tag = (await services.datastore.config.tag({})) as string;
    exists = await transaction.hadNodes();
    if (!exists) transaction.require({ op: 'require', scope: {}, match: [tag] });
  }
  if (exists) transaction.require(condition);
  else if (condition.match) throw preconditionFailed(`${formatPath(target)} does not exist`);
}
