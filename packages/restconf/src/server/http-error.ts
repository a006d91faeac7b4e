/** A refusal outside OpenDaylight's model. `tag` is a RESTCONF error tag, so that all routes fail in one shape. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;
  readonly tag: string;

  constructor(status: number, tag: string, message: string) {
    super(message);
    this.status = status;
    this.tag = tag;
  }
}
