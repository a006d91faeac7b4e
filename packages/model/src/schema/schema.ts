import { localName } from './data.ts';
import type { Leaf } from './leaves.ts';

export interface LeafList {
  readonly kind: 'leaf-list';
  readonly leaf: Leaf;
}

/** A container, or a list, whose entries each have these members. */
export interface Branch {
  readonly kind: 'container' | 'list';
  /** By `key` and by `name`. */
  readonly members: ReadonlyMap<string, Member>;
  /** The leaf that tells a list's entries apart. */
  readonly keyLeaf: string | undefined;
  readonly mandatory: readonly string[];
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
  return { key, name, module: name === key ? undefined : key.slice(0, key.indexOf(':')), shape, case: inCase };
}

function branch(kind: Branch['kind'], keyLeaf: string | undefined, described: Members): Branch {
  const members = new Map<string, Member>();
  const mandatory = keyLeaf ? [keyLeaf] : [];
  for (const [key, entry] of Object.entries(described)) {
    const made = entry.kind === 'qualified' ? member(key, entry.shape, entry.case) : member(key, entry);
    members.set(key, made).set(made.name, made);
    if (entry.kind === 'qualified' && entry.mandatory) mandatory.push(key);
  }
  return { kind, members, keyLeaf, mandatory };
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

/** The type of a keyed list's key. */
export function keyType({ members, keyLeaf }: Branch): Leaf {
  return (members.get(keyLeaf as string) as Member).shape as Leaf;
}

export function memberNames(parent: Branch): Set<string> {
  return new Set(parent.members.values().map(({ name }) => name));
}
