import { inspect } from 'node:util';
import { CHECKOUT, run } from '@weir/testkit';
import { Parser, type Result } from 'tap-parser';

const FILE_LIMIT_SECONDS = 600;
/** Tap reports its own timeout with the name of the test; the kill is for a process too stuck to do that. */
const KILL_AFTER_MS = (FILE_LIMIT_SECONDS + 30) * 1000;
const SHOWN_CHARACTERS = 4000;

export interface FileResult {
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

export async function runTestFile(file: string, { skipsFail }: { skipsFail: boolean }): Promise<FileResult> {
  const start = performance.now();
  const { code, signal, stdout, stderr } = await run(process.execPath, [file], {
    cwd: CHECKOUT,
    env: { TAP_TIMEOUT: String(FILE_LIMIT_SECONDS) },
    timeout: KILL_AFTER_MS,
  });
  const result: FileResult = { passed: 0, failures: [], skips: [], seconds: (performance.now() - start) / 1000 };
  const skip = (what: string): number =>
    skipsFail ? result.failures.push(`Under CI=true nothing may be skipped: ${what}`) : result.skips.push(what);

  const parser = new Parser();
  parser.on('pass', () => result.passed++);
  parser.on('fail', (point: Result) => result.failures.push(describeFailure(point)));
  parser.on('skip', (point: Result) => skip(`${point.fullname} (${point.skip})`));
  parser.on('todo', (point: Result) => skip(`${point.fullname} (to do)`));
  parser.end(stdout);

  if (
    parser.results?.plan.skipAll &&
    parser.results.plan.skipReason &&
    parser.results.plan.comment !== 'no tests found'
  ) {
    skip(`the whole file (${parser.results.plan.skipReason})`);
  }
  const empty = result.passed + result.skips.length === 0;
  if (result.failures.length === 0 && (code !== 0 || !parser.ok || empty)) {
    const cause = code === 0 && empty ? 'asserted nothing' : `ended badly (${signal ?? `exit code ${code}`})`;
    result.failures.push(`The file ${cause}\n${stdout.slice(-SHOWN_CHARACTERS)}`.trimEnd());
  }
  if (result.failures.length > 0 && stderr) result.failures[0] += `\n${stderr.slice(-SHOWN_CHARACTERS).trimEnd()}`;
  return result;
}
