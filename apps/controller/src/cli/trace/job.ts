import { randomUUID } from 'node:crypto';
import type { Api } from '@weir/http/api';
import type { Client } from '../client.ts';
import { printLine } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';

/** Makes a request under a job name, and shows the progress that Weir reports for that name, or else `otherwise`. */
export function withJobProgress<Reply>(
  client: Client,
  otherwise: () => string | Promise<string>,
  request: (job: string) => Promise<Reply>,
): Promise<Reply> {
  const job = randomUUID();
  const describe = (): Promise<string> =>
    client
      .get<Api<'Progress'>>('progress', { job })
      .then(({ stage, done }) => `${stage}: ${Math.floor(done * 100)}%`, otherwise);
  return withProgress(describe, () => request(job));
}

export function printAssumptions({ assumptions }: { assumptions: string[] }): void {
  for (const sentence of assumptions) printLine(`Assumed: ${sentence}`, 'dim');
}
