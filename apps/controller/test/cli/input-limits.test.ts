import { runWeir } from '@weir/testkit';
import t from 'tap';

const MIB = 1024 * 1024;

for (const [args, text, limit] of [
  [['decode'], '0402000800000001', 16 * MIB],
  [['hash-password', 'ann'], 'secret', 1024],
]) {
  t.test(`${args[0]} takes ${limit} bytes on standard input`, async (t) => {
    const [at, above] = await Promise.all(
      [limit, limit + 1].map((size) => runWeir(args, { input: text.padEnd(size) })),
    );
    t.equal(at.code, 0);
    t.match(above, { code: 2, stderr: `standard input: it is larger than ${limit} bytes` });
  });
}

t.test('apply waits for at most 300 s', async (t) => {
  const [at, above] = await Promise.all(['300', '301'].map((wait) => runWeir(['apply', '--wait', wait, '/no/file'])));
  t.match(at.stderr, 'there is no such file', 'the option passes, and the file is next');
  t.match(above, { code: 2, stderr: /--wait.*300/ });
});
