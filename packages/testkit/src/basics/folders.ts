import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const CHECKOUT = resolve(import.meta.dirname, '../../../..');

const made: string[] = [];

/** A new empty folder, removed when the process exits. */
export function tempDir(label = 'test'): string {
  if (made.length === 0) process.once('exit', removeAll);
  const folder = mkdtempSync(join(tmpdir(), `weir-${label}-`));
  made.push(folder);
  return folder;
}

function removeAll(): void {
  for (const folder of made) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** A path inside the corpus of messages and request bodies made by other implementations. */
export function corpusPath(...parts: string[]): string {
  return resolve(process.env.WEIR_CORPUS ?? join(CHECKOUT, '../shared/corpus'), ...parts);
}

/** The corpus and its continuations (`corpus`, `corpus-2` and so on), which share one layout. Empty where it is absent. */
export function corpusFolders(): string[] {
  const folders: string[] = [];
  for (let next = corpusPath(); existsSync(next); next = `${corpusPath()}-${folders.length + 1}`) folders.push(next);
  return folders;
}

/** Every message of every corpus folder. */
export function corpusMessages<Message extends { hex: string }>(): Message[] {
  return corpusFolders()
    .flatMap((folder) => readFileSync(join(folder, 'wire/messages.jsonl'), 'utf8').trim().split('\n'))
    .map((line) => JSON.parse(line));
}
