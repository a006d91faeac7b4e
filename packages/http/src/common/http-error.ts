import { type ErrorTag, RestconfError } from '@weir/model';

/** A refusal whose status does not follow from its tag. It is a RESTCONF error so that all routes fail in one shape. */
export class HttpError extends RestconfError {
  constructor(status: number, tag: ErrorTag, message: string) {
    super(tag, message, { status });
  }
}
