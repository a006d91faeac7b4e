import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runWeir, tempDir } from '@weir/testkit';
import t from 'tap';

const declaring = (more) => `export default { name: 'mine', start() {}, ${more} };`;

const CASES = [
  [{ 'a.ts': 'const a = 1;\nconst b: = 2;' }, /cannot load .*a\.ts: .*\(at \S+a\.ts:2\)/],
  [{ 'a.js': "import './b.mjs';", 'b.mjs': '\n\nlet b = ;' }, /Unexpected token.*\(at \S+b\.mjs:3\)/],
  [{ 'a.ts': "\nimport { macth } from 'weir';\nmacth();" }, /does not provide an export named 'macth'.*a\.ts:2/],
  [
    { 'a.ts': "const fail = () => null.x;\nexport default { name: 'mine', scope: 'network', start() {\n fail(); } };" },
    /mine failed to start: Cannot read .*\(at \S+a\.ts:1:\d+, from \S+a\.ts:3:\d+\)/,
  ],
  [{ 'a.js': declaring("scope: 'global'") }, /scope must be worker or network, not global/],
  [{ 'a.js': declaring('settings: { limit: 1 }') }, /mine.limit: expected a number, got "many"/, 'mine.limit=many'],
  [{ 'a.js': declaring('') }, /no application is named mime; those that run are mine/, 'mime.limit=1'],
];

for (const [files, message, setting] of CASES) {
  t.test(`a start fails with one line: ${message}`, async (t) => {
    const cwd = tempDir('application');
    for (const [name, source] of Object.entries(files)) writeFileSync(join(cwd, name), source);
    const loopback = ['--openflow', '127.0.0.1:0', '--http', '127.0.0.1:0', '--workers', '1', '--no-lldp'];
    const args = [...loopback, '--app', Object.keys(files)[0], ...(setting ? ['--app-settings', setting] : [])];
    const { code, stderr } = await runWeir(args, { cwd, timeout: 60_000 });
    t.equal(code, 1);
    t.match(stderr, /^weir: [^\n]+\n$/);
    t.match(stderr, message);
  });
}
