import type { Channel } from '@weir/threads';
import { checkText } from '../config/runs.ts';
import type { SharedValues, Unsubscribe } from '../config/types.ts';
import type { ServerCalls } from '../protocol.ts';

type Listener = (name: string, value: string | undefined) => void;

export class ValuesClient implements SharedValues {
  readonly #server: Channel<ServerCalls>;
  readonly #values = new Map<string, string>();
  readonly #listeners = new Set<{ listener: Listener }>();

  constructor(server: Channel<ServerCalls>) {
    this.#server = server;
  }

  get(name: string): string | undefined {
    return this.#values.get(name);
  }

  async set(name: string, value: string | null): Promise<void> {
    await this.#write(name, value, false);
  }

  async setIfAbsent(name: string, value: string): Promise<string> {
    if (!this.#values.has(name)) await this.#write(name, value, true);
    return this.#values.get(name) ?? value;
  }

  subscribe(listener: Listener): Unsubscribe {
    const subscription = { listener };
    this.#listeners.add(subscription);
    return () => void this.#listeners.delete(subscription);
  }

  receive(name: string, value: string | null): void {
    if (value === null) this.#values.delete(name);
    else this.#values.set(name, value);
    for (const { listener } of this.#listeners) listener(name, value ?? undefined);
  }

  async #write(name: string, value: string | null, ifAbsent: boolean): Promise<void> {
    checkText(name, 'a name');
    if (value !== null) checkText(value, 'a value');
    await this.#server.call('commit', [{ op: 'value', name, value, ifAbsent }]);
  }
}
