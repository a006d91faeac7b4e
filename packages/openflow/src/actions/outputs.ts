import type { Action, SampleAction } from '../model/actions.ts';
import { PORT, WHOLE_PACKET } from '../model/constants.ts';
import type { ActionContext } from '../text/context.ts';
import { formatSubfield, isSubfield, parseSubfield } from '../text/fields.ts';
import { commas, findPort, formatPort, parseBetween, parseNumber, parsePort, parseShortPort } from '../text/scalars.ts';
import { flag, readOptions, type Span } from '../text/span.ts';
import { type Layout, port, shortPort, struct, u8, u16, u32 } from '../wire/layout.ts';
import { type ActionRows, type Body, nicira } from './row.ts';
import { maxLengthOf } from './standard.ts';
import {
  hasLongHeader,
  MAX_RANGE,
  packedSubfield,
  packRange,
  readHeader,
  unpackRange,
  writeHeader,
} from './subfields.ts';

const DIRECTIONS = [undefined, 'ingress', 'egress'];
const ETHERNET_HEADER = 14;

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

/** The actions that send a packet to a port or to a collector. */
export const OUTPUT_ROWS: ActionRows<'output' | 'outputReg' | 'outputTrunc' | 'sample'> = {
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
