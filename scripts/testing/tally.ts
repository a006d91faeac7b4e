import { inspect } from 'node:util';
import { type FinalResults, Parser, type Result } from 'tap-parser';

const SHOWN_CHARACTERS = 4000;

export interface FileResult {
  file: string;
  /** Assertions. */
  passed: number;
  failures: string[];
  skips: string[];
  seconds: number;
}

function describeFailure({ fullname, diag }: Result): string {
  const { at, diff, stack, source, ...details } = diag ?? {};
  const place = at?.fileName ? `at ${at.fileName}:${at.lineNumber}` : '';
  const rest = Object.keys(details).length > 0 ? inspect(details, { depth: 4 }) : '';
  const text = [fullname, place, diff, rest, stack ?? source].filter(Boolean).join('\n');
  return text.slice(0, SHOWN_CHARACTERS).trimEnd();
}

/**
 * Reads the TAP of a whole run and reports each file as it ends. Unlike tap, it fails a file that asserts nothing and,
 * with `mayNotSkip`, each skip whose reason that function objects to.
 */
export function tally(report: (result: FileResult) => void, mayNotSkip: (reason: string) => boolean): Parser {
  const parser = new Parser();
  const empty = (): Omit<FileResult, 'file' | 'seconds'> => ({ passed: 0, failures: [], skips: [] });
  let current = empty();
  const skip = (what: string, reason: string): number =>
    mayNotSkip(reason)
      ? current.failures.push(`Under CI=true this may not be skipped: ${what} (${reason})`)
      : current.skips.push(`${what} (${reason})`);

  function follow(test: Parser): void {
    let subtest: FinalResults | undefined;
    test.on('child', (child: Parser) => {
      follow(child);
      child.on('complete', (results: FinalResults) => {
        subtest = results;
      });
    });
    test.on('assert', (point: Result) => {
      // The point after a subtest only sums it up.
      const summary = subtest;
      subtest = undefined;
      if (point.skip || point.todo) skip(point.name, String(point.skip || 'to do'));
      else if (!point.ok && !summary?.fail) current.failures.push(describeFailure(point));
      else if (point.ok && summary === undefined) current.passed++;
    });
  }

  parser.on('child', follow);
  parser.on('assert', ({ name, ok, skip: reason, time, diag }: Result) => {
    if (typeof reason === 'string' && reason !== 'no tests found') skip('the whole file', reason);
    if (current.failures.length === 0) {
      if (!ok) current.failures.push(`The file ended badly (${diag?.signal ?? `exit code ${diag?.exitCode}`})`);
      else if (current.passed + current.skips.length === 0) current.failures.push('The file asserted nothing');
    }
    report({ ...current, file: name, seconds: (time ?? 0) / 1000 });
    current = empty();
  });
  return parser;
}
