import type { Api } from '@weir/http/api';
import { Names } from '@weir/http/names';
import type { Client } from '../client.ts';

export type PortRef = Api<'Host'>['attachment'];

/** What switches and ports are called in output. Each is looked up once, since that searches the whole network. */
export class Labels {
  readonly #client: Client;
  /** Switches that have left stay, so that their last events still name them. */
  readonly #devices = new Map<string, Api<'Topology'>['nodes'][number]>();
  readonly #cache = new Map<string, string>();
  #names = new Names([]);

  constructor(client: Client) {
    this.#client = client;
  }

  async refresh(): Promise<this> {
    for (const node of (await this.#client.get<Api<'Topology'>>('topology')).nodes) this.#devices.set(node.id, node);
    this.#names = new Names([...this.#devices.values()]);
    this.#cache.clear();
    return this;
  }

  knows(node: string, port?: number): boolean {
    return this.#devices.get(node)?.ports.some(({ number }) => number === (port ?? number)) ?? false;
  }

  device(node: string): string {
    return this.#cache.getOrInsertComputed(node, () => this.#names.deviceLabel(node));
  }

  port({ node, port }: PortRef): string {
    return this.#cache.getOrInsertComputed(`${node} ${port}`, () => this.#names.portLabel(node, port));
  }
}
