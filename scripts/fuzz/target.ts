import { readdirSync } from 'node:fs';

/** A parser under test. Each module in `targets/` has one as its default export. */
export interface Target {
  /** Valid inputs, of which the fuzzer runs mutations. */
  seeds(): Uint8Array[] | Promise<Uint8Array[]>;
  /** Fragments of the syntax, spliced into inputs. */
  tokens?: string[];
  /** Mends a mutation in place, so that it gets past an outer check such as a length. */
  repair?(input: Uint8Array): void;
  /** Parses one input and checks the result. It throws to refuse the input or to report a fault. */
  run(input: Uint8Array): unknown;
  /** Whether an exception is the parser's own named refusal. Any other is a fault. */
  isRefusal(error: unknown): boolean;
}

const FOLDER = new URL('targets/', import.meta.url);

export function targetNames(): string[] {
  return readdirSync(FOLDER).map((file) => file.replace(/\.ts$/, ''));
}

export function targetModule(name: string): string {
  return new URL(`${name}.ts`, FOLDER).href;
}
