import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { tempDir } from '@weir/testkit';
import { Command } from 'commander';
import t from 'tap';
import { MAX_SETTINGS_BYTES } from '../../src/settings/file.ts';
import { addSettingFlags } from '../../src/settings/flags.ts';
import { loadSettings, strayVariables } from '../../src/settings/load.ts';
import { engineSettings, httpSettings } from '../../src/settings/parts.ts';
import { SETTING_NAMES } from '../../src/settings/table.ts';

const folder = tempDir('settings');

function load(flags = [], environment = {}, content = undefined) {
  const file = join(folder, 'weir.yaml');
  if (content !== undefined) writeFileSync(file, content);
  const args = content === undefined ? flags : ['--config', file, ...flags];
  return loadSettings(addSettingFlags(new Command()).exitOverride().parse(args, { from: 'user' }), environment);
}

t.test('the defaults', async (t) => {
  t.match(await load(), {
    openflow: [
      { host: '0.0.0.0', port: 6653 },
      { host: '0.0.0.0', port: 6633 },
    ],
    http: { host: '127.0.0.1', port: 8181 },
    data: join(process.cwd(), 'weir-data'),
    'stats-interval': 3000,
    'idle-timeout': 15_000,
    app: { length: 0 },
  });
});

t.test('~ is the home folder, also where no shell has seen it', async (t) => {
  t.equal((await load([], {}, 'data: ~/weir')).data, join(homedir(), 'weir'));
  t.equal((await load([], {}, 'data: ~weir')).data, join(folder, '~weir'));
});

t.test('flags override variables, which override the file', async (t) => {
  const file = 'workers: 1\nstats-interval: 1\nidle-timeout: 1\nlldp: false\nopenflow: [a:1, b:2]';
  const settings = await load(
    ['--workers', '3', '--lldp'],
    { WEIR_WORKERS: '2', WEIR_STATS_INTERVAL: '0', WEIR_OPENFLOW: '[::1]:7, c:8' },
    file,
  );
  t.has(settings, { workers: 3, 'stats-interval': 0, 'idle-timeout': 1, lldp: true });
  t.same(settings.openflow, [
    { host: '::1', port: 7 },
    { host: 'c', port: 8 },
  ]);
});

t.test('a file means the same however it was saved', async (t) => {
  const yaml =
    'workers: 16\ndata: données\nsync-exempt-cookies:\n  - {from: 9007199254740993, to: 18446744073709551615}\n';
  const clean = await load([], {}, yaml);
  t.has(clean, {
    workers: 16,
    data: join(folder, 'données'),
    'sync-exempt-cookies': [{ from: '9007199254740993', to: '18446744073709551615' }],
  });
  const variants = {
    'a byte-order mark': `\ufeff${yaml}`,
    'UTF-16': Buffer.from(`\ufeff${yaml}`, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\ufeff${yaml}`, 'utf16le').swap16(),
    'a declared legacy encoding': Buffer.from(`# coding: windows-1252\n${yaml}`, 'latin1'),
    CRLF: yaml.replaceAll('\n', '\r\n'),
    'padded, quoted and hex numbers': yaml.replace('16', '" 0x10 "'),
    'JSON with tabs':
      '{\n\t"workers": 16,\n\t"data": "données",\n\t"syncExemptCookies": ["9007199254740993-0xFFFFFFFFFFFFFFFF"]\n}',
  };
  for (const [name, content] of Object.entries(variants)) t.same(await load([], {}, content), clean, name);
});

t.test('a bad value is refused by name, with where it was set', async (t) => {
  for (const [args, message] of [
    [[['--workers', '0']], /^--workers: expected a whole number from 1 to 1024, got "0"$/],
    [[['--http', '8181']], /^--http: expected HOST:PORT/],
    [[['--openflow', 'a:65536']], /^--openflow: expected HOST:PORT/],
    [[['--app', 'l3switch']], /^--app: expected l2switch, table-miss, host-tracker or a module's file/],
    [[['--tls-cert', 'absent.pem']], /^--tls-cert: cannot read .*absent.pem: no such file$/],
    [[[], { WEIR_STATS_INTERVAL: '3s' }], /^WEIR_STATS_INTERVAL: expected a whole number/],
    [[[], {}, 'sync-mode: wipe'], /^"sync-mode" in .*weir.yaml: expected one of keep, exclusive, got "wipe"$/],
    [[[], {}, 'wrokers: 2'], /"wrokers" is not a setting; did you mean "workers"\?/],
    [[[], {}, 'workers: [1'], /weir.yaml: .* at line \d/],
    [[[], {}, '```yaml\nworkers: 1\n```'], /line 1 has a Markdown fence/],
    [[[], {}, '// mine\n{"workers": 1}'], /line 1 has a \/\/ comment/],
    [[[], {}, 'lldp: no\nworkers:\u00a01\ndata: x'], /line 2 has a no-break space/],
    [[[], {}, '- workers'], /expected a mapping/],
    [[[], {}, 'workers: 1\nworkers: 2'], /weir.yaml: duplicated mapping key at line 2/],
    [[[], {}, 'workers: 1\n---\nworkers: 2'], /weir.yaml: it holds 2 documents/],
    [[[], {}, 'users:\n  -\n'], /^"users" in .*: expected a value, got nothing$/],
    [[[], {}, 'app: &loop [*loop]'], /weir.yaml: its aliases expand to more than/],
  ]) {
    await t.rejects(load(...args), { message });
  }
  t.same(strayVariables({ WEIR_WORKER: '2', WEIR_DATA: 'x', HOME: '/' }), [
    'WEIR_WORKER is not a setting and is ignored; did you mean WEIR_WORKERS?',
  ]);
});

t.test('a message never repeats a secret', async (t) => {
  for (const args of [
    [['--users', 'admin:hunter2']],
    [['--users', 'admin:hunter2:x']],
    [['--users', 'admin:admin:hunter2']],
    [['--etcd', 'http://root:hunter2@127.0.0.1:2379']],
    [['--etcd', 'http://root:hunter2@127.0.0.1:99999']],
    [[], {}, 'users: [{name: admin, password: hunter2}]'],
    [[], {}, 'etcd-password: "hunter2'],
    [[], {}, 'etcd-password: *hunter2'],
    [[], {}, 'etcd-password: !hunter2'],
    [[], {}, 'etcd-password: !hunter2!x'],
    [[], {}, 'etcd-password: [hunter2]'],
  ]) {
    t.notMatch(
      await load(...args).then(
        () => 'hunter2 was accepted',
        (error) => error.message,
      ),
      /hunter2/,
    );
  }
});

t.test('the size of a file', async (t) => {
  const file = (size) => `etcd-prefix: ${'x'.repeat(size - 'etcd-prefix: '.length)}`;
  await t.resolves(load([], {}, file(MAX_SETTINGS_BYTES)));
  await t.rejects(load([], {}, file(MAX_SETTINGS_BYTES + 1)), { message: /more than 16777216 bytes/ });
});

t.test('settings that need each other', async (t) => {
  const tlsOnly = await load(['--openflow-tls', '127.0.0.1:1']);
  t.same(tlsOnly.openflow, [], 'TLS alone opens no plain port');
  t.throws(() => engineSettings(tlsOnly), /--openflow-tls needs --tls-cert/);
  const nameless = await load(['--etcd', '127.0.0.1:2379']);
  t.throws(() => httpSettings(nameless), /--etcd needs --name/);
});

t.test('the manual lists every setting', async (t) => {
  const manual = readFileSync(new URL('../../../../docs/configuration.md', import.meta.url), 'utf8');
  t.same(
    SETTING_NAMES.filter((name) => !manual.includes(`\`${name}\``)),
    [],
  );
});
