import { type Run, unpackEntries } from '../config/runs.ts';
import { isSecret } from '../config/steps.ts';
import { pagesOf, type Reader } from '../sqlite/reader.ts';
import { HEADER, type Line, type Totals } from './format.ts';

/** Takes a piece of the export, and resolves when it is ready for the next. */
export type Output = (text: string) => Promise<void>;

/** `approve` may throw once all has been read, which leaves the export without the last line that an import asks for. */
export async function writeExport(reader: Reader, output: Output, approve: () => void): Promise<Totals> {
  const write = (lines: Line[]): Promise<void> => output(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  const writeRuns = async (type: 'entry' | 'retired', runs: Iterable<Run>): Promise<number> => {
    let count = 0;
    for (const page of pagesOf(runs)) {
      const entries = unpackEntries(page);
      await write(entries.map((entry) => ({ type, ...entry })));
      count += entries.length;
    }
    return count;
  };

  await output(`${HEADER}\n`);
  const values = [...reader.values()].filter(([name]) => !isSecret(name));
  await write(values.map(([name, value]) => ({ type: 'value', name, value })));
  const totals = {
    entries: await writeRuns('entry', reader.runs({})),
    retired: await writeRuns('retired', reader.allRetired()),
    values: values.length,
  };
  approve();
  await write([{ type: 'end', ...totals }]);
  return totals;
}
