import type { Version } from '@weir/openflow';
import { type BatchFailure, type BatchItem, batchRuns, type FlatBatch, type FlatBatchResult } from '@weir/sync';
import type { Requests } from '../requests/types.ts';

/** Resolves with the items that failed. Rejects only when the outcome is unknown, as after a lost connection. */
export async function runFlatBatch(requests: Requests, version: Version, batch: FlatBatch): Promise<FlatBatchResult> {
  const failures: BatchFailure[] = [];
  let skipped = 0;
  for (const run of batchRuns(batch, version)) {
    if (batch.exitOnFirstError && failures.length > 0) {
      skipped += run.length;
      continue;
    }
    const senders = run.flatMap((item) => item.messages.map(() => item));
    let last: BatchItem | undefined;
    for (const { index, error } of await requests.changeAll(run.flatMap((item) => item.messages))) {
      if (senders[index] === last) continue;
      last = senders[index];
      failures.push({ ...last.name, message: error.message, ...(error.refusal && { error: error.refusal }) });
    }
  }
  return { failures, skipped };
}
