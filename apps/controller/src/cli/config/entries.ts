import { devicePath } from '../client.ts';
import type { EntryKind } from '../commands/entries.ts';
import { type WriteOptions, write } from './write.ts';

// The commands that ovs-ofctl has too. The shell may have split their notation into words.

export function add(
  kind: EntryKind,
  device: string,
  words: string[],
  options: WriteOptions & { id?: string },
): Promise<void> {
  const prefix = options.id === undefined ? '' : `id=${JSON.stringify(options.id)} `;
  const body = { type: 'application/json', text: JSON.stringify({ [kind]: [prefix + words.join(' ')] }) };
  return write({ method: 'PATCH', path: devicePath(device, 'config'), body, listChanges: true }, options);
}

export function remove(
  kind: EntryKind,
  device: string,
  words: string[],
  options: WriteOptions & { strict?: boolean },
): Promise<void> {
  const query = { match: words.join(' '), strict: options.strict };
  return write({ method: 'DELETE', path: devicePath(device, `${kind}s`), query, listChanges: true }, options);
}

export function adopt(device: string, options: WriteOptions): Promise<void> {
  return write({ method: 'POST', path: devicePath(device, 'adopt') }, options);
}
