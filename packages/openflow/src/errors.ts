/** Bytes that are not a well-formed message. */
export class DecodeError extends Error {
  override readonly name: string = 'DecodeError';
}

/** A stream whose next header is impossible, so that no later message can be found. */
export class FramingError extends DecodeError {
  override readonly name = 'FramingError';
}

/** A value that does not fit its field. */
export class EncodeError extends Error {
  override readonly name = 'EncodeError';
  readonly field: string;

  constructor(field: string, problem: string) {
    super(`${field} ${problem}`);
    this.field = field;
  }
}

/** Something that the chosen protocol version cannot express. */
export class UnsupportedError extends Error {
  override readonly name = 'UnsupportedError';

  constructor(version: number, what: string) {
    super(`OpenFlow ${version === 1 ? '1.0' : '1.3'} cannot express ${what}`);
  }
}

/** Text that is not valid ovs-ofctl notation. Lines and columns count from 1. */
export class NotationError extends Error {
  override readonly name = 'NotationError';
  readonly line: number;
  readonly column: number;
  /** The message without its position. */
  readonly problem: string;
  /** The valid word nearest to a misspelt one. */
  readonly suggestion: string | undefined;

  constructor(line: number, column: number, problem: string, suggestion?: string) {
    const whole = suggestion === undefined ? problem : `${problem}; did you mean "${suggestion}"?`;
    super(`line ${line}, column ${column}: ${whole}`);
    this.line = line;
    this.column = column;
    this.problem = whole;
    this.suggestion = suggestion;
  }
}
