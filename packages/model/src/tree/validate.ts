import { StringMap } from '@weir/openflow/string-map';
import { type Data, isData, localName, PackedFlow, type Scalar, type Value } from '../schema/data.ts';
import { type ErrorTag, quote, RestconfError } from '../schema/errors.ts';
import type { Leaf } from '../schema/leaves.ts';
import { type Branch, findMember, keyType, type Member, memberNames, type Shape } from '../schema/schema.ts';
import { didYouMean } from '../text/nearest.ts';

/** Grows its path on the way out, so that valid data costs no strings. */
class Violation {
  readonly tag: ErrorTag;
  readonly problem: string;
  path: string;

  constructor(tag: ErrorTag, problem: string, path = '') {
    this.tag = tag;
    this.problem = problem;
    this.path = path;
  }
}

/**
 * Checks parsed JSON or XML against a shape and returns it in canonical form, reusing and changing `given`.
 * `path` says where the value stands, for the error.
 */
export function validate(shape: Shape, given: unknown, path: string): Value {
  try {
    return check(shape, given);
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    const where = path + error.path;
    throw new RestconfError(error.tag, `${where}: ${error.problem}`, { path: where });
  }
}

/** The predicate that picks a list entry in an instance identifier. */
export function predicate(keyLeaf: string, key: Scalar): string {
  return String(key).includes("'") ? `[${keyLeaf}="${key}"]` : `[${keyLeaf}='${key}']`;
}

export function unknownMember(parent: Branch, key: string): string {
  const names = memberNames(parent);
  const known = names.size === 0 ? '; nothing belongs here' : `; expected one of ${[...names].join(', ')}`;
  return `${quote(key)} is not in the model${didYouMean(localName(key), names) || known}`;
}

function check(shape: Shape, given: unknown): Value {
  switch (shape.kind) {
    case 'leaf':
      return checkLeaf(shape, given);
    case 'container':
      return checkMembers(shape, given);
    case 'list':
      return checkList(shape, Array.isArray(given) ? given : [given]);
    case 'leaf-list':
      return (Array.isArray(given) ? given : [given]).map((item) => checkLeaf(shape.leaf, item));
  }
}

function checkLeaf(leaf: Leaf, given: unknown): Value {
  const value = leaf.parse(given);
  if (value !== undefined) return value;
  const hint = (typeof given === 'string' && leaf.hint?.(given.trim())) || '';
  throw mismatch(leaf.expected, given, hint);
}

function mismatch(expected: string, given: unknown, hint = ''): Violation {
  const found = Array.isArray(given) && given.length > 1 ? `${given.length} of them` : quote(given);
  return new Violation('invalid-value', `expected ${expected}, but got ${found}${hint}`);
}

function checkMembers(parent: Branch, given: unknown): Data {
  // An XML element without children arrives as empty text.
  const data = given === '' ? {} : given;
  if (!isData(data)) throw mismatch('one object', given);
  let respelt = false;
  let firstInChoice: Member | undefined;
  let mixed = false;
  for (const key in data) {
    const member = findMember(parent, key);
    if (!member) throw new Violation('unknown-element', unknownMember(parent, key), `/${key.slice(0, 100)}`);
    if (member.key !== key) respelt = true;
    if (member.case) {
      firstInChoice ??= member;
      if (firstInChoice.case !== member.case) mixed = true;
    }
    const before = data[key];
    try {
      const after = check(member.shape, before);
      if (after !== before) data[key] = after;
    } catch (error) {
      if (error instanceof Violation) error.path = `/${member.key}${error.path}`;
      throw error;
    }
  }
  const canonical = respelt ? respell(parent, data) : data;
  if (mixed) checkChoices(parent, canonical);
  for (const key of parent.mandatory) {
    if (canonical[key] === undefined) throw new Violation('missing-element', `"${key}" is required`, `/${key}`);
  }
  return canonical;
}

function respell(parent: Branch, data: Data): Data {
  const canonical: Data = {};
  for (const given in data) {
    const { key } = findMember(parent, given) as Member;
    if (key in canonical) throw new Violation('bad-element', `"${key}" is given twice`, `/${key}`);
    canonical[key] = data[given];
  }
  return canonical;
}

function checkChoices(parent: Branch, data: Data): void {
  const chosen: Member[] = [];
  for (const key in data) {
    const member = parent.members.get(key) as Member;
    if (!member.case) continue;
    const rival = chosen.find((other) => excludes(member, other));
    if (rival) throw new Violation('bad-element', `"${member.name}" cannot stand beside "${rival.name}"`, `/${key}`);
    chosen.push(member);
  }
}

/** Whether two members are in different cases of one choice. */
export function excludes(a: Member, b: Member): boolean {
  return a.case !== b.case && a.case?.choice === b.case?.choice;
}

function checkList(list: Branch, entries: unknown[]): Data[] {
  const { keyLeaf } = list;
  const keys = keyLeaf && entries.length > 1 ? new StringMap<number>() : undefined;
  for (let index = 0; index < entries.length; index++) {
    try {
      const given = entries[index];
      const entry = given instanceof PackedFlow ? (given as unknown as Data) : checkMembers(list, given);
      entries[index] = entry;
      if (keys && keys.getOrInsert(String(entry[keyLeaf as string]), index) < index) {
        throw new Violation('bad-element', `an earlier entry has the same "${keyLeaf}"`);
      }
    } catch (error) {
      if (error instanceof Violation) error.path = entryPredicate(list, entries[index], index) + error.path;
      throw error;
    }
  }
  return entries as Data[];
}

/** Names an invalid entry by its key or, failing that, by its position. */
function entryPredicate(list: Branch, entry: unknown, index: number): string {
  const { keyLeaf } = list;
  const key = keyLeaf && isData(entry) ? keyType(list).parse(entry[keyLeaf]) : undefined;
  return keyLeaf && key !== undefined ? predicate(keyLeaf, key as Scalar) : `[${index + 1}]`;
}
