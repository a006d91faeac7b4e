import { DecodeError } from '../errors.ts';
import type { Action, BundleAction, Subfield } from '../model/actions.ts';
import type { ActionContext } from '../text/context.ts';
import { formatSubfield } from '../text/fields.ts';
import { commas, formatPort, parseBetween, parseChoice, parseNumber, parseShortPort } from '../text/scalars.ts';
import type { Span } from '../text/span.ts';
import { checkList, pad, shortPort, struct, u16, u32 } from '../wire/layout.ts';
import { u32At } from '../wire/reader.ts';
import { type ActionRows, type Body, nicira } from './row.ts';
import { packedSubfield, parsePackedDestination } from './subfields.ts';

const HASH_FIELDS = [
  'eth_src',
  'symmetric_l4',
  'symmetric_l3l4',
  'symmetric_l3l4+udp',
  'nw_src',
  'nw_dst',
  'symmetric_l3',
];
const MULTIPATH_ALGORITHMS = ['modulo_n', 'hash_threshold', 'hrw', 'iter_hash'];
const BUNDLE_ALGORITHMS = ['active_backup', 'hrw'];
const MAX_MEMBERS = 2048;
/** The header of NXM_OF_IN_PORT, by which a bundle says that its members are ports. */
const MEMBERS_ARE_PORTS = 2;

const bundleHead = struct({ algorithm: u16, fields: u16, basis: u16 });

function bundle(stores: boolean): Body<'bundle'> {
  return {
    read(r, version) {
      const head = bundleHead.read(r, version);
      if (u32At(r.source, r.skip(4)) !== MEMBERS_ARE_PORTS)
        throw new DecodeError('a bundle has members of another kind');
      const length = r.u16();
      const destination = stores ? packedSubfield.read(r, version) : void r.skip(6);
      r.skip(4);
      return {
        ...head,
        members: Array.from({ length }, () => shortPort.read(r, version)),
        ...(destination && { destination }),
      };
    },
    write(w, action, version, name) {
      checkList(action.members, 'members');
      bundleHead.write(w, action, version, name);
      w.u32(MEMBERS_ARE_PORTS);
      w.u16(action.members.length, 'members');
      if (stores) packedSubfield.write(w, action.destination as Subfield, version, 'destination');
      w.zeros(stores ? 4 : 10);
      for (const member of action.members) shortPort.write(w, member, version, 'members');
    },
  };
}

function readBundle(argument: Span, { ports }: ActionContext, stores: boolean): BundleAction {
  const parts = argument.positional();
  const [fields, basis, algorithm, kind] = parts;
  const [first, ...others] = parts.slice(stores ? 5 : 4);
  const [label, firstMember] = first?.cut(':') ?? [];
  if (firstMember === undefined || !/^(?:members|slaves)$/i.test(label?.text ?? '')) {
    const usage = stores
      ? 'bundle_load(eth_src,0,hrw,ofport,reg0[],members:1,2)'
      : 'bundle(eth_src,0,hrw,ofport,members:1,2)';
    return argument.fail(`this action is written as in ${usage}`);
  }
  parseChoice(kind, ['ofport'], 'the type of the members');
  const members = [firstMember.trim(), ...others].filter(({ text }) => text !== '');
  if (members.length > MAX_MEMBERS) argument.fail(`a bundle has at most ${MAX_MEMBERS} members`);
  const destination = stores ? parsePackedDestination(parts[4]) : undefined;
  if (destination && destination.bits < 16) parts[4].fail('a port number needs at least 16 bits');
  return {
    type: 'bundle',
    algorithm: parseChoice(algorithm, BUNDLE_ALGORITHMS, 'the algorithm'),
    fields: parseChoice(fields, HASH_FIELDS, 'what is hashed'),
    basis: parseNumber(basis, 16, 'the basis'),
    members: members.map((member) => parseShortPort(member, ports)),
    ...(destination && { destination }),
  };
}

function readMultipath(argument: Span): Action {
  const parts = argument.positional();
  if (parts.length !== 6)
    argument.fail('multipath takes fields, basis, algorithm, number of links, argument and destination');
  const destination = parsePackedDestination(parts[5]);
  return {
    type: 'multipath',
    fields: parseChoice(parts[0], HASH_FIELDS, 'what is hashed'),
    basis: parseNumber(parts[1], 16, 'the basis'),
    algorithm: parseChoice(parts[2], MULTIPATH_ALGORITHMS, 'the algorithm'),
    maxLink:
      parseBetween(parts[3], 1, 2 ** Math.min(destination.bits, 16), `the number of links for ${parts[5].text}`) - 1,
    argument: parseNumber(parts[4], 32, 'the argument'),
    destination,
  };
}

/** The actions that choose a port or a link by a hash of the packet. */
export const HASHING_ROWS: ActionRows<'bundle' | 'multipath'> = {
  bundle: {
    wire: [nicira(13, bundle(true), ({ destination }) => destination !== undefined), nicira(12, bundle(false))],
    print({ fields, basis, algorithm, destination, members }) {
      const hash = `${HASH_FIELDS[fields] ?? fields},${basis},${BUNDLE_ALGORITHMS[algorithm] ?? algorithm},ofport`;
      const all = commas(hash, destination && formatSubfield(destination), `members:${members.map(formatPort)}`);
      return `${destination ? 'bundle_load' : 'bundle'}(${all})`;
    },
    read: {
      bundle: (argument, context) => readBundle(argument, context, false),
      bundle_load: (argument, context) => readBundle(argument, context, true),
    },
  },
  multipath: {
    wire: [
      nicira(
        10,
        struct({
          fields: u16,
          basis: u16,
          _: pad(2),
          algorithm: u16,
          maxLink: u16,
          argument: u32,
          __: pad(2),
          destination: packedSubfield,
        }),
      ),
    ],
    print({ fields, basis, algorithm, maxLink, argument, destination }) {
      const hash = `${HASH_FIELDS[fields] ?? fields},${basis},${MULTIPATH_ALGORITHMS[algorithm] ?? algorithm}`;
      return `multipath(${hash},${maxLink + 1},${argument},${formatSubfield(destination)})`;
    },
    read: { multipath: readMultipath },
  },
};
