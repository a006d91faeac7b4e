type WarningHandler = (warning: Error) => void;

/** Beyond this many different warnings, a thread gives no more. */
const MAX_WARNINGS = 1000;

const given = new Set<string>();
let handler: WarningHandler = (warning) => process.emitWarning(warning);

/** Where this thread's warnings about doubtful matches and flows go, instead of to Node's `process.emitWarning`. */
export function onWarning(next: WarningHandler): void {
  handler = next;
}

/** Gives each warning once. It is an `Error`, so that its stack leads to the caller. */
export function warnOnce(message: string): void {
  if (given.has(message) || given.size >= MAX_WARNINGS) return;
  given.add(message);
  handler(Object.assign(new Error(message), { name: 'Warning' }));
}
