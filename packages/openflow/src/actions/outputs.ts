import { DecodeError } from '../errors.ts';
import type { Action, BundleAction, ControllerAction, SampleAction, Subfield } from '../model/actions.ts';
import { PORT, WHOLE_PACKET } from '../model/constants.ts';
import type { ActionContext } from '../text/context.ts';
import { formatSubfield, isSubfield, parseSubfield } from '../text/fields.ts';
import {
  commas,
  findPort,
  formatBytes,
  formatPort,
  parseBetween,
  parseBytes,
  parseChoice,
  parseNumber,
  parsePort,
  parseShortPort,
} from '../text/scalars.ts';
import { flag, noValue, readOptions, type Span } from '../text/span.ts';
import { checkList, empty, type Layout, pad, port, rest, shortPort, struct, u8, u16, u32 } from '../wire/layout.ts';
import { u32At } from '../wire/reader.ts';
import { variants } from '../wire/variants.ts';
import { type ActionRows, type Body, nicira } from './row.ts';
import { maxLengthOf } from './standard.ts';
import {
  hasLongHeader,
  MAX_RANGE,
  packedSubfield,
  packRange,
  parsePackedDestination,
  readHeader,
  unpackRange,
  writeHeader,
} from './subfields.ts';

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
const REASONS = ['no_match', 'action', 'invalid_ttl', 'action_set', 'group', 'packet_out'];
const BY_ACTION = REASONS.indexOf('action');
const DIRECTIONS = [undefined, 'ingress', 'egress'];
const ETHERNET_HEADER = 14;
const MAX_MEMBERS = 2048;
/** The header of NXM_OF_IN_PORT, by which a bundle says that its members are ports. */
const MEMBERS_ARE_PORTS = 2;

export function outputTo(port: number): Action {
  return { type: 'output', port, maxLength: maxLengthOf({ port }) };
}

const output: Body<'output'> = {
  read: (r, version) => ({ port: port.read(r, version), maxLength: r.u16() }),
  write(w, action, version) {
    port.write(w, action.port, version, 'port');
    w.u16(maxLengthOf(action), 'maxLength');
  },
};

const outputLongReg: Body<'outputReg'> = {
  read(r) {
    const [range, maxLength] = [r.u16(), r.u16()];
    return { source: unpackRange(range, readHeader(r)), maxLength };
  },
  write(w, { source, maxLength }) {
    w.u16(packRange(source, 'source'));
    w.u16(maxLength, 'maxLength');
    writeHeader(w, source);
  },
};

function readOutput(argument: Span, { ports }: ActionContext): Action {
  if (/^(?:port|max_len)[=:]/.test(argument.text)) {
    let [to, maxLength]: (number | undefined)[] = [];
    readOptions(argument, 'output', {
      port: (value) => (to = parseShortPort(value, ports)),
      max_len: (value) => (maxLength = parseBetween(value, ETHERNET_HEADER, 0xffffffff, 'max_len')),
    });
    if (to === undefined || maxLength === undefined) return argument.fail('this form of output needs port and max_len');
    if (to > PORT.MAX && to !== PORT.LOCAL && to !== PORT.IN_PORT)
      argument.fail(`output to ${formatPort(to)} cannot be cut short`);
    return { type: 'outputTrunc', port: to, maxLength };
  }
  if (findPort(argument, ports) === undefined && (isSubfield(argument) || argument.text.includes('['))) {
    return { type: 'outputReg', source: parseSubfield(argument, MAX_RANGE), maxLength: WHOLE_PACKET };
  }
  return outputTo(parsePort(argument, ports));
}

type ControllerProperty =
  | { type: 'maxLength' | 'controllerId' | 'reason' | 'meterId'; value: number }
  | { type: 'userdata'; value: Uint8Array }
  | { type: 'pause' };

const short = struct({ value: u16, _: pad(2) });

const controllerProperty = variants<ControllerProperty>(
  'controller property',
  {
    maxLength: [0, short],
    controllerId: [1, short],
    reason: [2, struct({ value: u8 })],
    userdata: [3, struct({ value: rest })],
    pause: [4, empty],
    meterId: [5, struct({ value: u32 })],
  },
  { padding: 'none' },
);

const CONTROLLER_DEFAULTS = { maxLength: WHOLE_PACKET, controllerId: 0, reason: BY_ACTION };

/** The form with a list of properties. It decodes with `userdata`, if only an empty one, to be encoded alike. */
const extendedController: Body<'controller'> = {
  read(r, version) {
    const start = r.skip(6) + 6;
    const action = { ...CONTROLLER_DEFAULTS, userdata: new Uint8Array() };
    while (r.remaining > 0) {
      const property = u32At(r.source, r.offset) === 0 ? void r.skip(4) : controllerProperty.read(r, version);
      if (property) Object.assign(action, { [property.type]: 'value' in property ? property.value : true });
      r.skip((start - r.offset) & 3);
    }
    return action;
  },
  write(w, action, version, name) {
    const properties: ControllerProperty[] = [];
    for (const type of ['maxLength', 'controllerId', 'reason'] as const) {
      if (action[type] !== CONTROLLER_DEFAULTS[type]) properties.push({ type, value: action[type] });
    }
    if (action.userdata?.length) properties.push({ type: 'userdata', value: action.userdata });
    if (action.pause) properties.push({ type: 'pause' });
    if (action.meterId) properties.push({ type: 'meterId', value: action.meterId });
    w.zeros(6);
    const start = w.length;
    for (const property of properties) {
      controllerProperty.write(w, property, version, name);
      w.align(start);
    }
  },
};

/** The action in its simplest form, which may be a plain output. */
export function simplestController(action: ControllerAction): Action {
  const { maxLength, controllerId, reason, userdata, pause, meterId } = action;
  if (userdata?.length || pause || meterId) return action;
  if (controllerId === 0 && reason === BY_ACTION) return { type: 'output', port: PORT.CONTROLLER, maxLength };
  return { type: 'controller', maxLength, controllerId, reason };
}

function readController(argument: Span): Action {
  const action: ControllerAction = { type: 'controller', ...CONTROLLER_DEFAULTS };
  if (/^\d/.test(argument.text))
    return simplestController({ ...action, maxLength: parseNumber(argument, 16, 'max_len') });
  readOptions(argument, 'controller', {
    reason: (value) => (action.reason = parseChoice(value, REASONS, 'reason')),
    max_len: (value) => (action.maxLength = parseNumber(value, 16, 'max_len')),
    id: (value) => (action.controllerId = parseNumber(value, 16, 'id')),
    userdata: (value) => (action.userdata = parseBytes(value, 'userdata')),
    pause: (value) => (action.pause = noValue(value, 'pause')),
    meter_id: (value) => (action.meterId = parseNumber(value, 32, 'meter_id')),
  });
  return simplestController(action);
}

function printController({ reason, maxLength, controllerId, userdata, pause, meterId }: ControllerAction): string {
  const options = commas(
    reason !== BY_ACTION && `reason=${REASONS[reason] ?? reason}`,
    maxLength !== WHOLE_PACKET && `max_len=${maxLength}`,
    controllerId !== 0 && `id=${controllerId}`,
    userdata !== undefined && userdata.length > 0 && `userdata=${formatBytes(userdata)}`,
    pause && 'pause',
    Boolean(meterId) && `meter_id=${meterId}`,
  );
  return `controller(${options})`;
}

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

const sampleHead = { probability: u16, collectorSetId: u32, obsDomainId: u32, obsPointId: u32 };

const samplingPort: Layout<number | undefined> = {
  read: shortPort.read,
  write: (w, value, version, name) => shortPort.write(w, value ?? PORT.ANY, version, name),
};

function readSample(argument: Span, { ports }: ActionContext): Action {
  const action: SampleAction = { type: 'sample', probability: 0, collectorSetId: 0, obsDomainId: 0, obsPointId: 0 };
  readOptions(argument, 'sample', {
    probability: (value) => (action.probability = parseBetween(value, 1, 0xffff, 'probability')),
    collector_set_id: (value) => (action.collectorSetId = parseNumber(value, 32, 'collector_set_id')),
    obs_domain_id: (value) => (action.obsDomainId = parseNumber(value, 32, 'obs_domain_id')),
    obs_point_id: (value) => (action.obsPointId = parseNumber(value, 32, 'obs_point_id')),
    sampling_port: (value) => (action.samplingPort = parseShortPort(value, ports)),
    ingress: (value) => (action.direction = flag(value, 'ingress', DIRECTIONS.indexOf('ingress'))),
    egress: (value) => (action.direction = flag(value, 'egress', DIRECTIONS.indexOf('egress'))),
  });
  return action.probability > 0 ? action : argument.fail('sample needs a probability');
}

function printSample(action: SampleAction): string {
  const { samplingPort: port = PORT.ANY, direction = 0 } = action;
  const ids = `collector_set_id=${action.collectorSetId},obs_domain_id=${action.obsDomainId},obs_point_id=${action.obsPointId}`;
  const where = commas(port !== PORT.ANY && `sampling_port=${formatPort(port)}`, DIRECTIONS[direction]);
  return `sample(${commas(`probability=${action.probability}`, ids, where)})`;
}

/** The actions that send a packet somewhere, or choose where to. */
export const OUTPUT_ROWS: ActionRows<
  'output' | 'outputReg' | 'outputTrunc' | 'controller' | 'bundle' | 'multipath' | 'sample'
> = {
  output: {
    wire: [{ codes: { 1: 0, 4: 0 }, body: output }],
    print(action) {
      if (action.port === PORT.CONTROLLER) return `CONTROLLER:${maxLengthOf(action)}`;
      return action.port >= PORT.IN_PORT ? formatPort(action.port) : `output:${action.port}`;
    },
    read: { output: readOutput },
  },
  outputReg: {
    wire: [
      nicira(32, outputLongReg, ({ source }) => hasLongHeader(source)),
      nicira(15, struct({ source: packedSubfield, maxLength: u16 })),
    ],
    print: ({ source }) => `output:${formatSubfield(source)}`,
    read: { output_reg: readOutput },
  },
  outputTrunc: {
    wire: [nicira(39, struct({ port: shortPort, maxLength: u32 }))],
    print: ({ port, maxLength }) => `output(port=${formatPort(port)},max_len=${maxLength})`,
    read: {},
  },
  controller: {
    wire: [
      {
        ...nicira<'controller'>(37, extendedController, ({ userdata, pause, meterId }) =>
          Boolean(userdata ?? pause ?? meterId),
        ),
        // There Open vSwitch aligns the properties with the message, not with the action, and refuses that form itself.
        paddedWronglyIn: 1,
      },
      nicira(20, struct({ maxLength: u16, controllerId: u16, reason: u8 })),
    ],
    print: printController,
    read: { controller: readController },
  },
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
  sample: {
    wire: [
      nicira(41, struct({ ...sampleHead, samplingPort, direction: u8 }), ({ direction }) => direction !== undefined),
      nicira(38, struct({ ...sampleHead, samplingPort }), (action) => action.samplingPort !== undefined),
      nicira(29, struct(sampleHead)),
    ],
    print: printSample,
    read: { sample: readSample },
  },
};
