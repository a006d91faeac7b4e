import { didYouMean } from '@weir/openflow/nearest';
import { localName } from './data.ts';
import { quote } from './errors.ts';
import { type Leaf, unread } from './leaves.ts';

export interface LeafList {
  readonly kind: 'leaf-list';
  readonly leaf: Leaf;
}

/** A container, or a list, whose entries each have these members. */
export interface Branch {
  readonly kind: 'container' | 'list';
  /** By `key` and by `name`. */
  readonly members: ReadonlyMap<string, Member>;
  /** By the code of the first character of their `key`. */
  readonly byInitial: readonly (Member[] | undefined)[];
  /** The leaf that tells a list's entries apart. */
  readonly keyLeaf: string | undefined;
  readonly mandatory: readonly string[];
  /** Whether a list's entries are flows that a body delivers as `PackedFlow`s. */
  readonly isPacked: boolean;
  /** Whether two entries of a list may have the same key, because they go to different parents. */
  readonly keysRepeat: boolean;
  /** Finds, or refuses in its own words, a member that `members` lacks. */
  readonly otherMember: ((name: string) => Member | undefined) | undefined;
}

export type Shape = Leaf | LeafList | Branch;

/** Members of different cases of one choice exclude each other. */
export interface Case {
  readonly choice: object;
}

export interface Member {
  /** The member's name in JSON: prefixed where its module is not its parent's. */
  readonly key: string;
  readonly name: string;
  /** Undefined where it is the parent's, which lets one description serve in the inventory and in every RPC. */
  readonly module: string | undefined;
  readonly shape: Shape;
  readonly case: Case | undefined;
  /** `{"key":` and `,"key":`, which stand before its value in JSON. Keys are ASCII. */
  readonly firstLabel: string;
  readonly label: string;
  /** Whether it is a list or a leaf-list. */
  readonly isMany: boolean;
  readonly isUnread: boolean;
  /** Where a top-level member of a body stands in the data tree, for errors. */
  readonly path: string | undefined;
}

interface Qualified {
  readonly kind: 'qualified';
  readonly shape: Shape;
  readonly case?: Case;
  readonly mandatory?: boolean;
}

/** Members by their JSON key. */
export type Members = Record<string, Shape | Qualified>;

export function member(key: string, shape: Shape, inCase?: Case): Member {
  const name = localName(key);
  const module = name === key ? undefined : key.slice(0, key.indexOf(':'));
  return {
    key,
    name,
    module,
    shape,
    case: inCase,
    // Unlike a template, `join` makes a string of one piece, which is quicker to compare and to copy.
    firstLabel: ['{"', key, '":'].join(''),
    label: [',"', key, '":'].join(''),
    isMany: shape.kind.endsWith('list'),
    isUnread: shape === unread,
    path: undefined,
  };
}

function branch(kind: Branch['kind'], keyLeaf: string | undefined, described: Members): Branch {
  const members = new Map<string, Member>();
  const byInitial: Member[][] = [];
  const mandatory = keyLeaf ? [keyLeaf] : [];
  for (const [key, entry] of Object.entries(described)) {
    const made = entry.kind === 'qualified' ? member(key, entry.shape, entry.case) : member(key, entry);
    members.set(key, made).set(made.name, made);
    byInitial[key.charCodeAt(0)] = [...(byInitial[key.charCodeAt(0)] ?? []), made];
    if (entry.kind === 'qualified' && entry.mandatory) mandatory.push(key);
  }
  return { kind, members, byInitial, keyLeaf, mandatory, isPacked: false, keysRepeat: false, otherMember: undefined };
}

export function container(members: Members = {}): Branch {
  return branch('container', undefined, members);
}

export function list(keyLeaf: string | undefined, members: Members): Branch {
  return branch('list', keyLeaf, members);
}

export function leafList(leaf: Leaf): LeafList {
  return { kind: 'leaf-list', leaf };
}

export function mandatory(shape: Shape): Qualified {
  return { kind: 'qualified', shape, mandatory: true };
}

/** A choice between groups of members. */
export function cases(...groups: Record<string, Shape>[]): Members {
  const choice = {};
  const members: Members = {};
  for (const group of groups) {
    const inCase = { choice };
    for (const [key, shape] of Object.entries(group)) members[key] = { kind: 'qualified', shape, case: inCase };
  }
  return members;
}

/** A choice between single members. */
export function oneOf(members: Record<string, Shape>): Members {
  return cases(...Object.entries(members).map(([key, shape]) => ({ [key]: shape })));
}

/** Members that share one shape. */
export function each(keys: string[], shape: Shape): Record<string, Shape> {
  return Object.fromEntries(keys.map((key) => [key, shape]));
}

/** The members as another module adds them. */
export function inModule<Described>(module: string, members: Record<string, Described>): Record<string, Described> {
  return Object.fromEntries(Object.entries(members).map(([name, shape]) => [`${module}:${name}`, shape]));
}

export function isBranch(shape: Shape): shape is Branch {
  return shape.kind === 'container' || shape.kind === 'list';
}

/** Clients leave prefixes out, add them everywhere, and misspell them. No two siblings share a name, so any will do. */
export function findMember(parent: Branch, key: string): Member | undefined {
  return parent.members.get(key) ?? parent.members.get(localName(key));
}

/** The member whose `"key":` stands at `at`. Matching in place spares each name in a body a string and its hash. */
export function memberWithLabel(parent: Branch, bytes: Uint8Array, at: number): Member | undefined {
  const candidates = parent.byInitial[bytes[at + 1]];
  for (let index = 0; candidates && index < candidates.length; index++) {
    const { label } = candidates[index];
    let left = label.length - 1;
    while (left > 0 && bytes[at + left - 1] === label.charCodeAt(left)) left--;
    if (left === 0) return candidates[index];
  }
  return undefined;
}

/** The type of a keyed list's key. */
export function keyType({ members, keyLeaf }: Branch): Leaf {
  return (members.get(keyLeaf as string) as Member).shape as Leaf;
}

/** Whether two members are in different cases of one choice. */
export function excludes(a: Member, b: Member): boolean {
  return a.case !== b.case && a.case?.choice === b.case?.choice;
}

/** Says that `key` names no member of `parent`, and what might be meant. */
export function unknownMember(parent: Branch, key: string): string {
  const names = new Set(parent.members.values().map(({ name }) => name));
  const known = names.size === 0 ? '; nothing belongs here' : `; expected one of ${[...names].join(', ')}`;
  return `${quote(key)} is not in the model${didYouMean(localName(key), names) || known}`;
}
