import { parseWantedState } from '@weir/http/wanted-state';
import t from 'tap';

const ids = Array.from({ length: 20_000 }, (_, index) => `${index}`);
const json = (flows) => `{"table":[{"id":0,"flow":[${flows.map((id) => `{"id":"${id}","cookie":"0x10"}`)}]}]}`;
const xml = (flows) =>
  `<table><id>0</id>${flows.map((id) => `<flow><id>${id}</id><cookie>0x10</cookie></flow>`).join('')}</table>`;
const parse = (text) => parseWantedState(Buffer.from(text), undefined, 'n');

for (const [format, write] of Object.entries({ json, xml })) {
  t.test(`other requests get their turn while large ${format} is read`, async (t) => {
    const [, , small] = (await parse(write(['0']))).get('n');
    let turns = 0;
    let next = setImmediate(function count() {
      turns++;
      next = setImmediate(count);
    });
    const [, , ...flows] = (await parse(write(ids))).get('n');
    clearImmediate(next);
    t.ok(turns >= 2, `${turns} turns`);
    t.equal(flows.length, ids.length);
    t.strictSame(flows[0], small);
  });

  t.test(`a mistake in large ${format} is named as in small`, async (t) => {
    for (const text of [write([...ids, 'x']), write(['x'])]) {
      await t.rejects(parse(text.replace(/(x(?:","cookie":"|<\/id><cookie>))0x10/, '$1none')), {
        message: /flow\[id='x'\]\/cookie: expected/,
      });
    }
    await t.rejects(parse(write([...ids, '0'])), { message: /flow\[id='0'\]: an earlier entry/ });
  });
}
