import { NotationError, type NotationOptions } from '@weir/openflow';
import { UNMODELLED } from '../definitions/vocabulary.ts';
import { quote } from '../schema/errors.ts';
import { CompileError } from './error.ts';

/** Reads the notation in a `weir:unmodelled` member. As with any other member, the switch judges its prerequisites. */
export function readUnmodelled<Result>(
  parse: (text: string, options: NotationOptions) => Result,
  text: string,
  { version, match }: Pick<NotationOptions, 'version' | 'match'>,
): Result {
  try {
    return parse(text, { version, match, verbatim: true });
  } catch (error) {
    if (!(error instanceof NotationError)) throw error;
    throw new CompileError(`"${UNMODELLED}": ${quote(text)}, column ${error.column}: ${error.problem}`);
  }
}
