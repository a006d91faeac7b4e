import { type Frames, FrameWriter } from '../config/frames.ts';
import { packEntries } from '../config/runs.ts';
import type { Entry } from '../config/types.ts';
import { BadExportError, checkHeader, type Line, parseLine, type Totals } from './format.ts';
import { readLines } from './lines.ts';

/** A node is replaced in one step up to this many characters, and its other entries are added after. */
const PART_SIZE = 2 ** 26;

/** Turns an export's lines into the parts of one transaction that makes config equal to it. */
class Import {
  readonly totals: Totals = { entries: 0, retired: 0, values: 0 };
  readonly #frames = new FrameWriter();
  readonly #nodes = new Set<string>();
  readonly #values: string[] = [];
  #pending: (Entry & { type: 'entry' | 'retired' })[] = [];
  #pendingSize = 0;

  add(line: Exclude<Line, { type: 'end' }>): void {
    if (line.type === 'value') {
      this.totals.values++;
      this.#values.push(line.name);
      this.#frames.add([{ op: 'value', name: line.name, value: line.value }]);
      return;
    }
    this.totals[line.type === 'entry' ? 'entries' : 'retired']++;
    const first = this.#pending.at(0);
    if (first?.type !== line.type || first.node !== line.node || this.#pendingSize > PART_SIZE) this.#flush();
    this.#pending.push(line);
    this.#pendingSize += line.id.length + line.document.length;
  }

  finish(): Frames {
    this.#flush();
    this.#frames.add([{ op: 'retain', nodes: [...this.#nodes], values: this.#values }]);
    return this.#frames.finish();
  }

  #flush(): void {
    if (this.#pending.length === 0) return;
    const { type, node } = this.#pending[0];
    const runs = packEntries(this.#pending);
    if (type === 'retired') {
      this.#frames.add([{ op: 'retire', runs: runs.map((run) => ({ ...run, revision: 0 })) }]);
    } else {
      this.#frames.add([this.#nodes.has(node) ? { op: 'put', runs } : { op: 'replace', scope: { node }, runs }]);
      this.#nodes.add(node);
    }
    this.#pending = [];
    this.#pendingSize = 0;
  }
}

/** Checks a whole export and holds it compressed, so that nothing is touched unless all of it is sound. */
export async function readExport(
  input: AsyncIterable<Uint8Array>,
  source: string,
): Promise<{ parts: Frames; totals: Totals }> {
  const content = new Import();
  let number = 0;
  let begun = false;
  let stated: Totals | undefined;
  for await (const lines of readLines(input, source)) {
    for (const text of lines) {
      number++;
      if (text.trim() === '') continue;
      if (!begun) {
        checkHeader(text, source);
        begun = true;
        continue;
      }
      try {
        if (stated !== undefined) throw new Error('it comes after the line that ends the export');
        const line = parseLine(text);
        if (line.type === 'end') stated = line;
        else content.add(line);
      } catch (error) {
        throw new BadExportError(`line ${number} of ${source}: ${(error as Error).message}`);
      }
    }
  }
  if (!begun) throw new BadExportError(`${source} is empty`);
  if (stated === undefined) throw new BadExportError(`${source} is cut short: its last line is missing`);
  for (const name of ['entries', 'retired', 'values'] as const) {
    if (content.totals[name] === stated[name]) continue;
    const message = `the last line of ${source} gives "${name}" as ${stated[name]}, but it holds ${content.totals[name]}`;
    throw new BadExportError(message);
  }
  return { parts: content.finish(), totals: content.totals };
}
