type Write = (fields: object, message: string) => void;

/** The part of a pino logger that a package needs which does not depend on pino. */
export interface Log {
  info: Write;
  warn: Write;
  error: Write;
}
