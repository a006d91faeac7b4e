export const EXIT = {
  /** `diff` found differences, or a switch refused an entry. */
  differs: 1,
  badInput: 2,
  unavailable: 3,
  denied: 4,
  /** Config is stored, but a switch has not confirmed it. */
  unconfirmed: 5,
} as const;

/** Ends a command with one line on standard error. */
export class Failure extends Error {
  override readonly name = 'Failure';
  readonly exitCode: number;

  constructor(exitCode: number, message: string) {
    super(message);
    this.exitCode = exitCode;
  }
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
};

export function unreadable(file: string, error: unknown): Failure {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new Failure(EXIT.badInput, `cannot read ${file}: ${FILE_PROBLEMS[code] ?? message}`);
}
