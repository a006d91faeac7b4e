import type { SharedValues } from '@weir/datastore';
import { generateToken, hashToken } from './credentials.ts';

const NAME = 'secret/member-key';

/** What members show each other. The first to need it makes it; whoever can read the datastore is a member. */
export class MemberKey {
  readonly #values: SharedValues;
  #creating: Promise<string> | undefined;

  constructor(values: SharedValues) {
    this.#values = values;
  }

  async get(): Promise<string> {
    return this.#values.get(NAME) ?? this.#create();
  }

  /** Hashes are compared, so the time taken says nothing about the key. */
  async matches(text: string): Promise<boolean> {
    return hashToken(text) === hashToken(await this.get());
  }

  #create(): Promise<string> {
    this.#creating ??= this.#values.setIfAbsent(NAME, generateToken()).finally(() => {
      this.#creating = undefined;
    });
    return this.#creating;
  }
}
