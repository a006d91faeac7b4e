import type { Message, MessageOf, MessageType } from '@weir/openflow';
import { type RequestName, requestNames } from './quirks.ts';

/** What controllers have sent, whether or not it was then served. */
export class MessageLog {
  readonly received: Message[] = [];
  readonly keepsMessages: boolean;
  readonly #counts = new Map<RequestName, number>();

  constructor(keepsMessages: boolean) {
    this.keepsMessages = keepsMessages;
  }

  record(message: Message): void {
    if (this.keepsMessages) this.received.push(message);
    const names = requestNames(message);
    if (message.type === 'bundleAdd') names.push(message.message.type);
    for (const name of names) this.#counts.set(name, this.count(name) + 1);
  }

  /** A message inside a bundle counts under its own type too. */
  count(name: RequestName): number {
    return this.#counts.get(name) ?? 0;
  }

  messages<Type extends MessageType>(type: Type): MessageOf<Type>[] {
    return this.received.filter((message): message is MessageOf<Type> => message.type === type);
  }

  clearLog(): void {
    this.received.length = 0;
    this.#counts.clear();
  }
}
