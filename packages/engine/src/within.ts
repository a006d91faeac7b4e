/** The promise's value, or `fallback` if it takes longer than `ms`. */
export function within<T, F>(ms: number, promise: Promise<T>, fallback: F): Promise<T | F> {
  const late = Promise.withResolvers<F>();
  const timer = setTimeout(late.resolve, ms, fallback);
  return Promise.race([promise, late.promise]).finally(() => clearTimeout(timer));
}
