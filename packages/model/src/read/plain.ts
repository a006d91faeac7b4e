import { quote } from '../schema/errors.ts';
import { MAX_MEMBERS, malformed, type Sink, tooWide } from './sink.ts';

/** Builds plain values, for small bodies that have a schema outside OpenDaylight's model. */
export class PlainBuilder implements Sink {
  result: unknown;
  readonly #open: (unknown[] | Record<string, unknown>)[] = [];
  #name = '';

  member(name: string, mayRepeat: boolean): boolean {
    const object = this.#open.at(-1) as object;
    if (name === '__proto__') throw malformed('"__proto__" is not in the model');
    if (!Object.hasOwn(object, name)) {
      if (Object.keys(object).length === MAX_MEMBERS) throw tooWide();
    } else if (!mayRepeat) throw malformed(`${quote(name)} is given twice in one object`);
    this.#name = name;
    return false;
  }

  /** A repeated XML element makes an array. */
  value(given: unknown): void {
    const parent = this.#open.at(-1);
    const name = this.#name;
    if (parent === undefined) this.result = given;
    else if (Array.isArray(parent)) parent.push(given);
    else if (!Object.hasOwn(parent, name)) parent[name] = given;
    else if (Array.isArray(parent[name])) parent[name].push(given);
    else parent[name] = [parent[name], given];
  }

  openObject(): void {
    this.#enter({});
  }

  openArray(): void {
    this.#enter([]);
  }

  closeObject(): void {
    this.#open.pop();
  }

  closeArray(): void {
    this.#open.pop();
  }

  #enter(collection: unknown[] | Record<string, unknown>): void {
    this.value(collection);
    this.#open.push(collection);
  }
}
