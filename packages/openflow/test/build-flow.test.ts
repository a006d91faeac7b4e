import * as fc from 'fast-check';
import t from 'tap';
import { applyActions, flow, flowFilter, flowMod, match, onWarning, output, Packet, sortMatch } from '../src/index.ts';

const warnings = [];
onWarning((warning) => warnings.push(warning));

t.test('a key that would be ignored is refused by name', async (t) => {
  for (const build of [flow, flowFilter, (fields) => flowMod('add', fields)]) {
    t.throws(() => build({ table_id: 1 }), /table_id is not part of a flow; did you mean tableId\?/);
    t.throws(() => build({ idle_timeout: 1 }), /did you mean idleTimeout/);
    t.throws(() => build({ action: [] }), /did you mean actions/);
    t.throws(() => build({ in_port: 1 }), /goes inside match/);
    t.throws(() => build(match({ inPort: 1 })), /0 is not part of a flow/);
    t.throws(() => build(Promise.resolve({})), /must be a plain object/);
  }
  const polled = { ...flow({ priority: 5 }), durationSec: 1, durationNsec: 2, packetCount: 3n, byteCount: 4n };
  t.strictSame(flow(polled), flow({ priority: 5 }), 'counters are acceptable');
});

t.test('actions and a plain match are shorthands', async (t) => {
  const [meter, goto] = [
    { type: 'meter', meterId: 1 },
    { type: 'gotoTable', tableId: 1 },
  ];
  const apply = applyActions(output(2));
  t.strictSame(
    flow({ match: { inPort: 1 }, actions: [output(2)] }),
    flow({ match: match({ inPort: 1 }), instructions: [apply] }),
  );
  t.strictSame(flow({ actions: [output(2)], instructions: [goto, meter] }).instructions, [meter, apply, goto]);
  t.throws(() => flow({ actions: undefined }), /actions must be an array/);
  t.throws(() => flow({ actions: [], instructions: [apply] }), /beside an applyActions/);
});

t.test('an undefined value never widens a match in silence', async (t) => {
  t.throws(() => match({ ipv4Src: undefined }), /ipv4Src is undefined, so this match would take every packet/);
  t.throws(() => match({ ethType: 1, ipv4_src: undefined }), /ipv4_src is not a match field/);
  t.throws(() => match({ inPort: null }), /inPort must be a value/);
  for (const slip of [undefined, new Map([['inPort', 1]]), new Packet(new Uint8Array(60))]) {
    t.throws(() => match(slip), /takes a plain object/);
  }
  t.same([match({}), warnings], [[], []]);
  for (let round = 0; round < 2; round++) {
    t.same(match({ ethType: 0x800, ipv4Src: undefined }), match({ ethType: 0x800 }));
    flow({ match: undefined, instructions: undefined });
  }
  t.match(warnings, [
    { message: /left out ipv4Src/, stack: /build-flow\.test\.ts/ },
    { message: /every packet/ },
    { message: /drops/ },
  ]);
  t.equal(warnings.length, 3, 'each warning is given once');
});

t.test('the order of the keys makes no difference', async (t) => {
  const spec = {
    inPort: 1,
    ethSrc: '02:AB:00:00:00:01',
    nxmEthType: 0x800,
    ipProto: 6,
    tcpDst: 1,
    reg0: 2,
    packetType: 0,
  };
  const property = fc.property(fc.shuffledSubarray(Object.entries(spec)), (entries) => {
    const singly = entries.flatMap(([name, value]) => match({ [name]: value }));
    return JSON.stringify(match(Object.fromEntries(entries))) === JSON.stringify(sortMatch(singly));
  });
  await t.resolves(fc.assert(property, { seed: 1 }));
  t.equal(match(spec).find(({ field }) => field === 'ethSrc').value, '02:ab:00:00:00:01');
});
