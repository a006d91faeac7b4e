import type { Data } from '../schema/data.ts';
import type { RestconfError } from '../schema/errors.ts';
import { reference, text, u32 } from '../schema/leaves.ts';
import { container, each, list, member } from '../schema/schema.ts';
import type { Format } from './media-types.ts';
import { syntaxOf } from './syntax.ts';
import { writeDocument } from './write.ts';

export const errors = container({
  error: list(undefined, {
    ...each(['error-type', 'error-tag', 'error-message'], text),
    'error-info': container({
      'sal-flat-batch:batch-failure': list('batch-order', {
        ...each(['batch-order', 'group-id', 'meter-id', 'weir:step-order', 'weir:item-order'], u32),
        ...each(['flow-id', 'weir:openflow-type', 'weir:openflow-code'], text),
      }),
    }),
    'error-path': reference,
  }),
});

/** OpenDaylight leaves this key unprefixed in JSON. */
const ERRORS = { ...member('ietf-restconf:errors', errors), key: 'errors' };

export function describeErrors(error: RestconfError): Data {
  return {
    error: [error, ...error.others].map(({ type, tag, message, info, path }) => ({
      'error-type': type,
      'error-tag': tag,
      'error-message': message,
      'error-info': info,
      'error-path': path,
    })),
  };
}

export function renderError(error: RestconfError, format: Format): string {
  return writeDocument(syntaxOf(format), ERRORS, describeErrors(error));
}
