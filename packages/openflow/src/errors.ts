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
