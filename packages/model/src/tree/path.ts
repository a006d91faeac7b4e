import { ROOT } from '../definitions/tree.ts';
import type { Dialect } from '../formats/media-types.ts';
import { validate } from '../read/checker.ts';
import { predicate, type Scalar } from '../schema/data.ts';
import { quote, RestconfError } from '../schema/errors.ts';
import { type Branch, findMember, isBranch, keyType, type Member, member, unknownMember } from '../schema/schema.ts';

export interface PathStep {
  member: Member;
  /** Picks one entry of a list. Only a path's last step may be a list without it. */
  key?: Scalar;
}

/** A place in the data tree; the empty path is its root. */
export type Path = readonly PathStep[];

export function memberAt(path: Path): Member {
  return path.at(-1)?.member ?? ROOT;
}

/** The member at the path with its module spelt out, as the top of a reply needs it. */
export function qualifiedMember(path: Path): Member {
  const { name, shape } = memberAt(path);
  const module = path.findLast((step) => step.member.module)?.member.module ?? ROOT.module;
  return member(`${module}:${name}`, shape);
}

/** The member that `name` means below the path. */
export function childOf(path: Path, name: string): Member {
  const { shape, name: parent } = memberAt(path);
  if (!isBranch(shape)) throw invalidPath(path, `"${parent}" is a leaf, so ${quote(name)} cannot follow it`);
  if (shape.kind === 'list' && path.at(-1)?.key === undefined) throw invalidPath(path, `"${parent}" needs a key`);
  const found = findMember(shape, name);
  if (found) return found;
  const where = formatPath(path) || '/';
  throw new RestconfError('unknown-element', `${where}: ${unknownMember(shape, name)}`, { path: where });
}

/** The path through the named members, with a key for each list. */
export function buildPath(steps: [name: string, key?: Scalar][]): Path {
  const path: PathStep[] = [];
  for (const [name, key] of steps) path.push({ member: childOf(path, name), key });
  return path;
}

function descend(path: Path, child: Member, key: string | undefined): Path {
  const unkeyed = [...path, { member: child }];
  if (key === undefined) return unkeyed;
  const { shape } = child;
  if (shape.kind !== 'list' || !shape.keyLeaf) throw invalidPath(unkeyed, `"${child.name}" takes no key`);
  return [
    ...path,
    { member: child, key: validate(keyType(shape), key, `${formatPath(unkeyed)}/${shape.keyLeaf}`) as Scalar },
  ];
}

function invalidPath(path: Path, problem: string): RestconfError {
  return new RestconfError('invalid-value', `${formatPath(path) || '/'}: ${problem}`);
}

export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new RestconfError('invalid-value', `${quote(segment)} is not valid percent-encoding; write % itself as %25`);
  }
}

/** Resolves the part of a URL that follows the datastore's root, or that follows `base`. */
export function parseUrlPath(text: string, dialect: Dialect, base: Path = []): Path {
  const segments = text.split('/').filter(Boolean);
  let path = base;
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index];
    const equals = segment.indexOf('=');
    const child = childOf(path, decodeSegment(equals === -1 ? segment : segment.slice(0, equals)));
    let key = equals === -1 ? undefined : segment.slice(equals + 1);
    if (key === undefined && child.shape.kind === 'list' && index + 1 < segments.length) {
      key = segments[++index];
      if (dialect === 'rfc') throw invalidPath(path, `"${child.name}" needs its key after "=", as in ${segment}=KEY`);
    }
    path = descend(path, child, key && decodeSegment(key));
  }
  return path;
}

export function formatUrlPath(path: Path, dialect: Dialect): string {
  const joint = dialect === 'rfc' ? '=' : '/';
  return path
    .map(({ member, key }) => `/${member.key}${key === undefined ? '' : joint + encodeURIComponent(key)}`)
    .join('');
}

const REFERENCE_STEP = /\/\s*([\w.:-]+)\s*(?:\[\s*[\w.:-]+\s*=\s*(?:'([^']*)'|"([^"]*)")\s*\]\s*)?/y;

/** Resolves an instance identifier, in its JSON or its XML form. */
export function parseReference(text: string, base: Path = []): Path {
  let path = base;
  for (let at = 0; at < text.length && text.slice(at) !== '/'; ) {
    REFERENCE_STEP.lastIndex = at;
    const step = REFERENCE_STEP.exec(text);
    if (!step) {
      const example = "/opendaylight-inventory:nodes/node[id='openflow:1']";
      throw new RestconfError('invalid-value', `${quote(text)} is not a path such as ${example}`);
    }
    at += step[0].length;
    path = descend(path, childOf(path, step[1]), step[2] ?? step[3]);
  }
  return path;
}

/** The path as a JSON instance identifier. */
export function formatPath(path: Path): string {
  return path
    .map(({ member, key }) => {
      const entry = key === undefined ? '' : predicate((member.shape as Branch).keyLeaf as string, key);
      return `/${member.key}${entry}`;
    })
    .join('');
}

/** A reference to a node, or to one of its ports. */
export function inventoryReference(node: string, connector?: string): string {
  const reference = `/opendaylight-inventory:nodes/node${predicate('id', node)}`;
  return connector === undefined ? reference : `${reference}/node-connector${predicate('id', connector)}`;
}
