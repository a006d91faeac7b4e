import type { Api } from '@weir/http/api';
import { dump } from 'js-yaml';
import { Client, type ClientOptions, devicePath } from '../client.ts';
import { printJson } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';

async function nodesToShow(client: Client): Promise<string[]> {
  return (await client.get<Api<'Summary'>[]>('summaries')).map(({ node }) => node);
}

/** Prints config as `apply` takes it. */
export async function showConfig(device: string | undefined, options: ClientOptions): Promise<void> {
  const client = new Client(options);
  const ids = device ? [device] : await nodesToShow(client);
  const node: object[] = [];
  await withProgress(
    () => `Read ${node.length} of ${ids.length} devices`,
    async () => {
      for (const id of ids) {
        const [content] = (await client.get<{ node: object[] }>(devicePath(id, 'config'))).node;
        // Listing a switch that has no config would make a later `apply` empty it.
        if (device || Object.keys(content).length > 1) node.push(content);
      }
    },
  );
  if (options.json) printJson({ nodes: { node } });
  else process.stdout.write(dump({ nodes: { node } }, { lineWidth: -1, noRefs: true }));
}
