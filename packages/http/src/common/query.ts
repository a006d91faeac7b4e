import { quote, RestconfError } from '@weir/model';
import { didYouMean } from '@weir/model/text';

/** A query parameter: how it is read, and how the OpenAPI document describes it. */
export interface Parameter<Value> {
  description: string;
  schema: Record<string, unknown>;
  /** `texts` holds one text for each time the parameter is given. */
  read(texts: string[], name: string): Value;
}

export type QuerySpec = Record<string, Parameter<unknown>>;
export type Query<Spec extends QuerySpec> = { [Name in keyof Spec]?: ReturnType<Spec[Name]['read']> };

export function pathOfUrl(url: string): string {
  return url.split('?', 1)[0];
}

export function invalidParameter(name: string, text: string, expected: string): RestconfError {
  return new RestconfError('invalid-value', `parameter ${name}: expected ${expected}, got ${quote(text)}`);
}

function single<Value>(
  description: string,
  schema: Record<string, unknown>,
  read: (text: string, name: string) => Value,
): Parameter<Value> {
  return {
    description,
    schema,
    read(texts, name) {
      if (texts.length > 1) throw new RestconfError('invalid-value', `parameter ${name} is given more than once`);
      return read(texts[0], name);
    },
  };
}

export function text(description: string): Parameter<string> {
  return single(description, { type: 'string' }, (value) => value);
}

export function integer(description: string, maximum = Number.MAX_SAFE_INTEGER): Parameter<number> {
  return single(description, { type: 'integer', minimum: 0, maximum }, (value, name) => {
    if (/^\d+$/.test(value.trim()) && Number(value) <= maximum) return Number(value);
    throw invalidParameter(name, value, `a whole number from 0 to ${maximum}`);
  });
}

/** True when given without a value. */
export function flag(description: string): Parameter<boolean> {
  return single(description, { type: 'boolean' }, (value, name) => {
    if (/^(true|1|false|0|)$/i.test(value)) return !/^(false|0)$/i.test(value);
    throw invalidParameter(name, value, 'true or false');
  });
}

export function choice<const Value extends string>(description: string, values: readonly Value[]): Parameter<Value> {
  return single(description, { type: 'string', enum: values }, (value, name) => {
    if (values.includes(value as Value)) return value as Value;
    throw invalidParameter(name, value, `one of ${values.join(', ')}`);
  });
}

/** Separated by commas, or given several times. */
export function list<Value>(item: Parameter<Value>): Parameter<Value[]> {
  return {
    description: `${item.description} Separate several with commas.`,
    schema: { type: 'array', items: item.schema },
    read: (texts, name) => texts.flatMap((all) => all.split(',')).map((one) => item.read([one.trim()], name)),
  };
}

export function nodeId(description: string): Parameter<string> {
  return single(description, { type: 'string' }, (value, name) => {
    const digits = /^openflow:(0|[1-9]\d{0,19})$/.exec(value)?.[1];
    if (digits && BigInt(digits) < 2n ** 64n) return value;
    throw invalidParameter(name, value, 'a device id such as openflow:1');
  });
}

/** An unknown parameter is refused: a misspelt `dry-run` must not turn into a write. */
export function readQuery<Spec extends QuerySpec>(spec: Spec, given: unknown): Query<Spec> {
  const values = Object.entries(given as Record<string, string | string[]>).map(([name, texts]) => {
    if (Object.hasOwn(spec, name)) return [name, spec[name].read([texts].flat(), name)];
    throw new RestconfError('invalid-value', `unknown parameter ${quote(name)}${didYouMean(name, Object.keys(spec))}`);
  });
  return Object.fromEntries(values);
}
