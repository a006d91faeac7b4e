import type { SharedValues } from '@weir/datastore';
import { v5 as uuidOf } from 'uuid';
import type { Format } from '../../model/body.ts';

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

// Streams are shared values, so that any cluster member can serve one, also after a restart. Numbered slots bound them.
const SLOTS = Array.from({ length: MAX_STREAMS }, (_, index) => `stream/${index}`);

function readSlot(values: SharedValues, slot: string): Stream | undefined {
  const stored = values.get(slot);
  return stored === undefined ? undefined : JSON.parse(stored);
}

export function listStreams(values: SharedValues): Stream[] {
  return SLOTS.flatMap((slot) => readSlot(values, slot) ?? []);
}

export function findStream(values: SharedValues, name: string): Stream | undefined {
  return listStreams(values).find((stream) => stream.name === name);
}

/** Returns the stream's name, which is the same for the same subject. With no slot free, the oldest name is forgotten. */
export async function createStream(values: SharedValues, subject: Subject): Promise<string> {
  const name = `urn:uuid:${uuidOf(JSON.stringify(subject), uuidOf.URL)}`;
  const stored = JSON.stringify({ name, subject, createdAt: Date.now() } satisfies Stream);
  while (!findStream(values, name)) {
    const free = SLOTS.find((slot) => values.get(slot) === undefined);
    if (free) await values.setIfAbsent(free, stored);
    else await values.set(oldestSlot(values), stored);
  }
  return name;
}

function oldestSlot(values: SharedValues): string {
  const times = SLOTS.map((slot) => readSlot(values, slot)?.createdAt ?? 0);
  return SLOTS[times.indexOf(Math.min(...times))];
}
