/** The promise's value; an error with this message if it takes longer than `ms`, unless that is 0. */
export async function inTime<T>(ms: number, promise: Promise<T>, message: string): Promise<T> {
  if (ms === 0) return await promise;
  const outcome = await within(
    ms,
    promise.then((value) => ({ value })),
    undefined,
  );
  if (outcome === undefined) throw new Error(message);
  return outcome.value;
}

/** The promise's value, or `fallback` if it takes longer than `ms`. */
export function within<T, F = undefined>(ms: number, promise: Promise<T>, fallback?: F): Promise<T | F> {
  const late = Promise.withResolvers<F>();
  const timer = setTimeout(late.resolve, ms, fallback as F);
  return Promise.race([promise, late.promise]).finally(() => clearTimeout(timer));
}
