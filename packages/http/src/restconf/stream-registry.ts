import type { SharedValues } from '@weir/datastore';
import type { Format } from '@weir/model';
import type { Role } from '../common/settings.ts';

/** The limit holds for administrators' names, and again for those of the read-only role. */
export const MAX_STREAMS = 1024;

export type ChangeScope = 'BASE' | 'ONE' | 'SUBTREE';

export interface DataChanges {
  /** An instance identifier. */
  path: string;
  datastore: 'CONFIGURATION' | 'OPERATIONAL';
  scope: ChangeScope;
}

export type Subject = DataChanges | { notifications: string[] };

export interface Stream {
  name: string;
  subject: Subject;
  /** Milliseconds since 1970. */
  createdAt: number;
}

export const STREAM_FORMATS: Format[] = ['json', 'xml'];

const SLOTS = Array.from({ length: MAX_STREAMS }, (_, index) => `stream/${index}`);

/**
 * An administrator's streams are shared values in numbered slots, so that any cluster member can serve one, also after
 * a restart. The read-only role may store nothing, so its streams live in this member's memory.
 */
export class StreamRegistry {
  readonly #values: SharedValues;
  readonly #unstored = new Map<string, Stream>();

  constructor(values: SharedValues) {
    this.#values = values;
  }

  list(): Stream[] {
    const stored = this.#stored().map((stream) => [stream.name, stream] as const);
    return [...new Map([...this.#unstored, ...stored]).values()];
  }

  find(name: string): Stream | undefined {
    return this.#unstored.get(name) ?? this.#findStored(name);
  }

  /** Returns the stream's name, which is the same for the same subject. With no room, the oldest name is forgotten. */
  async create(subject: Subject, role: Role): Promise<string> {
    // Loaded on first use, to keep it out of the start-up time.
    const { v5: uuidOf } = await import('uuid');
    const stream = { name: `urn:uuid:${uuidOf(JSON.stringify(subject), uuidOf.URL)}`, subject, createdAt: Date.now() };
    if (role === 'admin') await this.#store(stream);
    else this.#remember(stream);
    return stream.name;
  }

  #remember(stream: Stream): void {
    this.#unstored.set(stream.name, stream);
    const [oldest] = this.#unstored.keys();
    if (this.#unstored.size > MAX_STREAMS) this.#unstored.delete(oldest);
  }

  async #store(stream: Stream): Promise<void> {
    // Another writer may take the slot first.
    while (!this.#findStored(stream.name)) {
      const free = SLOTS.find((slot) => this.#values.get(slot) === undefined);
      if (free) await this.#values.setIfAbsent(free, JSON.stringify(stream));
      else await this.#values.set(this.#oldestSlot(), JSON.stringify(stream));
    }
  }

  #read(slot: string): Stream | undefined {
    const stored = this.#values.get(slot);
    return stored === undefined ? undefined : JSON.parse(stored);
  }

  #stored(): Stream[] {
    return SLOTS.flatMap((slot) => this.#read(slot) ?? []);
  }

  #findStored(name: string): Stream | undefined {
    return this.#stored().find((stream) => stream.name === name);
  }

  #oldestSlot(): string {
    const times = SLOTS.map((slot) => this.#read(slot)?.createdAt ?? 0);
    return SLOTS[times.indexOf(Math.min(...times))];
  }
}
