import type { Data, Value } from '../schema/data.ts';

/** An entry that fits the model, but that cannot be sent to a switch as it stands. */
export class CompileError extends Error {
  override readonly name = 'CompileError';
}

/** A member that the model leaves optional, although nothing can be sent without it. */
export function required<Type extends Value = number>(data: Data, key: string, owner: string): Type {
  const value = data[key];
  if (value === undefined) throw new CompileError(`${owner} needs "${key}"`);
  return value as Type;
}
