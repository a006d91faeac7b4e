import * as fc from 'fast-check';
import t from 'tap';
import { AGE_SECONDS, MAX_SLOTS, MacTable, UNKNOWN_PORT } from '../src/l2switch/mac-table.ts';

function mac(number) {
  const bytes = Buffer.alloc(6);
  bytes.writeUIntBE(number, 0, 6);
  return bytes;
}

t.test('it agrees with a map while there is room', async (t) => {
  const address = fc.oneof(
    fc.nat(40),
    fc.nat(40).map((n) => n * 2 ** 32),
    fc.integer({ min: 0, max: 2 ** 48 - 1 }),
  );
  const property = fc.property(fc.array(fc.tuple(address, fc.nat(0xffffffff), address), { size: 'large' }), (steps) => {
    const table = new MacTable();
    const model = new Map();
    return steps.every(([source, port, destination]) => {
      const sameBefore = table.learn(mac(source), 0, port, 0) === (model.get(source) ?? UNKNOWN_PORT);
      model.set(source, port);
      return sameBefore && table.lookup(mac(destination), 0, 0) === (model.get(destination) ?? UNKNOWN_PORT);
    });
  });
  await t.resolves(fc.assert(property, { seed: 1 }));
});

t.test('addresses age, and go with their port', async (t) => {
  const table = new MacTable();
  table.learn(mac(1), 0, 1, 0);
  table.learn(mac(2), 0, 2, 0);
  t.equal(table.lookup(mac(1), 0, AGE_SECONDS - 1), 1);
  t.equal(table.lookup(mac(1), 0, AGE_SECONDS), UNKNOWN_PORT);
  table.forgetPort(2);
  t.same(
    [1, 2].map((number) => table.lookup(mac(number), 0, 0)),
    [1, UNKNOWN_PORT],
  );
});

t.test('it holds 100,000 addresses, and a flood of others neither grows it nor evicts a talking host', async (t) => {
  const table = new MacTable();
  const hosts = Array.from({ length: 100_000 }, (_, index) => mac(index + 1));
  for (const host of hosts) table.learn(host, 0, 1, 0);
  t.equal(hosts.filter((host) => table.lookup(host, 0, 0) !== 1).length, 0);

  table.learn(hosts[0], 0, 1, 2);
  for (let index = 0; index < 3 * MAX_SLOTS; index++) table.learn(mac(2 ** 41 + index * 7919), 0, 2, 1);
  t.ok(table.size <= MAX_SLOTS);
  t.equal(table.lookup(hosts[0], 0, 2), 1);
});
