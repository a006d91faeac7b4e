import assert from 'node:assert/strict';
import { compileFlow, compileGroup, compileMeter, flowConfig, groupConfig, meterConfig } from '@weir/model/compile';
import {
  type Flow,
  flowKey,
  formatFlow,
  formatGroup,
  formatMeter,
  groupKey,
  instructionsKey,
  meterKey,
  NotationError,
  type ParsedEntry,
  parseEntries,
  parseFlowFilter,
  UnsupportedError,
  VERSIONS,
  type Version,
} from '@weir/openflow';
import { RandomNotation } from '@weir/openflow/samples';
import type { Target } from '../target.ts';

const ports = new Map([1, 2, 3].map((port) => [`p${port}`, port]));

const FILE = `\ufeffOFPST_FLOW reply (OF1.3) (xid=0x2):\r
 cookie=0x0, duration=1.5s, table=0, n_packets=1, n_bytes=60, priority=1,in_port="p1" actions=output:"p2" # a comment\r
OFPST_METER_CONFIG reply (OF1.3) (xid=0x2):
meter=1 kbps burst bands=
type=drop rate=10 burst_size=1
type=dscp_remark rate=5 burst_size=1 prec_level=1

add field_0x1234_5=0x01/0x0f actions=experimenter(0x1,0x00),unknown(99,0x01),unknown_instruction(9,0x00)
`;

/** The first letter of an input says how it is read: as a file for 1.0 or 1.3, or as a filter. */
function seeds(): string[] {
  const entries = VERSIONS.flatMap((version) => {
    const random = new RandomNotation(1, version);
    const flows = Array.from({ length: 200 }, (_, priority) => random.flow(priority));
    const others = [1, 2, 3, 4, 5].flatMap((id) => [random.group(id), random.meter(id)]);
    // Few mutations of a long flow are valid, so its two halves are seeds too.
    const halves = flows.flatMap((flow) => [
      flow.replace(/actions=.*/, 'actions=1'),
      flow.replace(/.*actions=/, 'tcp,actions='),
    ]);
    return [...flows, ...halves, ...others, FILE].map((text) => `${version}${text}`);
  });
  return [...entries, 'ftable=1,cookie=0x10/-1,out_port=p1,out_group=2,priority=3,tcp,tp_dst=80'];
}

function keyOf(flow: Flow, version: Version): string {
  return flowKey(flow, version) + instructionsKey(flow.instructions, version);
}

/** Whatever is read can be stored and sent, and prints as text that is read again. */
function check(entry: ParsedEntry, version: Version): void {
  const printed =
    entry.kind === 'flow'
      ? formatFlow(entry.flow)
      : entry.kind === 'group'
        ? formatGroup(entry.group)
        : formatMeter(entry.meter);
  const [again] = readAgain(printed, version);
  if (entry.kind === 'meter') {
    assert.equal(meterKey(compileMeter(meterConfig(entry.meter), 4)), meterKey(entry.meter));
  } else if (entry.kind === 'group') {
    assert.equal(groupKey(compileGroup(groupConfig(entry.group), 4)), groupKey(entry.group));
  } else {
    const key = keyOf(entry.flow, version);
    const [stored] = compileFlow(flowConfig(entry.flow, version), entry.flow.tableId, version);
    assert.equal(keyOf(stored, version), key, 'config holds another flow');
  }
  assert.equal(again.kind, entry.kind);
}

function readAgain(printed: string, version: Version): ParsedEntry[] {
  try {
    return [...parseEntries(printed, { version, checkPrerequisites: false })];
  } catch (cause) {
    throw new Error(`the print-out is not read again: ${printed}`, { cause });
  }
}

export default {
  seeds: () => seeds().map((seed) => Buffer.from(seed)),
  tokens: [
    ',',
    ' ',
    '=',
    ':',
    '/',
    '(',
    ')',
    '[',
    ']',
    '..',
    '->',
    '"',
    '\\',
    '#',
    '\n',
    '*',
    '0x',
    '-',
    '+',
    '|',
  ].concat([
    'clone(',
    'ct(',
    'exec(',
    'actions=',
    'bucket=',
    'drop',
    '__proto__',
    'constructor',
    '65535',
    '4294967296',
    '/0',
  ]),
  // A stray byte is refused at once, so in most inputs each becomes a digit.
  repair(input): void {
    if (input.length % 8 === 0) return;
    for (const [at, byte] of input.entries())
      if (byte > 0x7e || (byte < 0x20 && byte !== 0x0a)) input[at] = 0x30 + (byte % 10);
  },
  run(input): void {
    const text = Buffer.from(input.subarray(1)).toString();
    const mode = String.fromCharCode(input[0]);
    if (mode === 'f') {
      parseFlowFilter(text, { ports });
      return;
    }
    const version = mode === '1' ? 1 : 4;
    for (const entry of parseEntries(text, { version, ports })) check(entry, version);
  },
  isRefusal: (error) =>
    (error instanceof NotationError && error.line >= 1 && error.column >= 1) || error instanceof UnsupportedError,
} satisfies Target;
