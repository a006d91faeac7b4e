import { type Data, LazyList, type Value } from '../schema/data.ts';
import { quote, RestconfError } from '../schema/errors.ts';
import { type Branch, findMember, isBranch, type Member, type Shape, unknownMember } from '../schema/schema.ts';

/** The members that a `fields` parameter picks, by key; `true` picks all of one. */
export type Selection = Map<string, Selection | true>;

/** Parses RFC 8040's `a;b/c;d(e;f)`. The model bounds its depth, since every name must exist. */
export function parseFields(expression: string, target: Shape): Selection {
  const tokens = expression.split(/([/;()])/).filter((token) => token.trim());
  const invalid = (problem: string): RestconfError =>
    new RestconfError('invalid-value', `fields=${quote(expression)}: ${problem}`);
  let at = 0;
  const take = (sign: string): boolean => tokens[at] === sign && ++at > 0;

  function readList(parent: Shape, into: Selection): void {
    do readItem(parent, into);
    while (take(';'));
  }

  function readItem(parent: Shape, into: Selection): void {
    const name = tokens[at++]?.trim();
    if (name === undefined || '/;()'.includes(name)) throw invalid('a name is missing');
    if (!isBranch(parent)) throw invalid(`${quote(name)} follows a leaf`);
    const member = findMember(parent, name);
    if (!member) throw invalid(unknownMember(parent, name));
    const earlier = into.get(member.key);
    const below: Selection = earlier instanceof Map ? earlier : new Map();
    if (take('/')) readItem(member.shape, below);
    else if (take('(')) {
      readList(member.shape, below);
      if (!take(')')) throw invalid('a ")" is missing');
    } else below.clear();
    into.set(member.key, earlier === true || below.size === 0 ? true : below);
  }

  const selection: Selection = new Map();
  readList(target, selection);
  if (at < tokens.length) throw invalid(`${quote(tokens[at])} is out of place`);
  return selection;
}

/**
 * Cuts a value down to the selected fields and to `depth` levels. As RFC 8040 has it, the value itself, selected
 * members and their ancestors are level 1. A list entry at the last level keeps its key.
 */
export function select(shape: Shape, value: Value, depth: number, fields?: Selection): Value {
  if (!isBranch(shape) || (!fields && depth === Number.POSITIVE_INFINITY)) return value;
  const cut = (data: Data): Data => selectMembers(shape, data, depth, fields);
  if (value instanceof LazyList) return value.map(cut);
  return Array.isArray(value) ? (value as Data[]).map(cut) : cut(value as Data);
}

function selectMembers(parent: Branch, data: Data, depth: number, fields: Selection | undefined): Data {
  const kept: Data = {};
  for (const [key, value] of Object.entries(data)) {
    if (value === undefined) continue;
    const { shape } = parent.members.get(key) as Member;
    const picked = fields?.get(key);
    if (picked) kept[key] = select(shape, value, depth, picked === true ? undefined : picked);
    else if (!fields && (depth > 1 || key === parent.keyLeaf)) kept[key] = select(shape, value, depth - 1);
  }
  return kept;
}
