import t from 'tap';
import { fuzz } from '../fuzz/campaign.ts';
import { targetModule, targetNames } from '../fuzz/target.ts';

const RUNS = 20_000;

for (const name of targetNames()) {
  t.test(`${name} gives only results and named errors`, async (t) => {
    const { accepted, refused, fault } = await fuzz({ module: targetModule(name), runs: RUNS, seed: 1 });
    t.equal(fault && `${fault.reason}\n${fault.input.toHex()}`, undefined);
    t.equal(accepted + refused, RUNS);
    t.ok(accepted > 0, 'some inputs get all the way through');
  });
}

t.test('the fuzzer catches each kind of fault, with its input', async (t) => {
  for (const [misbehaviour, reason, hangMs] of [
    ['null.length', /TypeError/],
    ['for (;;);', /No answer/, 1000],
    ['for (const kept = []; ; ) kept.push(new Array(1e6).fill(0.5))', /memory/],
    ['globalThis.kept = new ArrayBuffer(2 ** 28)', /allocated/],
  ]) {
    const source = `export default {
      seeds: () => [Uint8Array.of(1, 2, 3)],
      isRefusal: () => false,
      run(input) { if (input[0] === 0xff) { ${misbehaviour} } },
    }`;
    const { fault } = await fuzz({
      module: `data:text/javascript,${encodeURIComponent(source)}`,
      runs: RUNS,
      seed: 1,
      hangMs,
    });
    t.match(fault.reason, reason);
    if (hangMs === undefined) t.equal(fault.input[0], 0xff);
  }
});
