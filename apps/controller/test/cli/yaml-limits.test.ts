import t from 'tap';
import { yamlToJson } from '../../src/cli/yaml.ts';

const read = (text, maxSize = 2 ** 28) => yamlToJson(text, maxSize);

t.test('YAML nests 100 levels deep, counting the innermost value', async (t) => {
  const nested = (levels) =>
    `${Array.from({ length: levels - 1 }, (_, depth) => `${' '.repeat(depth)}a:`).join('\n')} x`;
  t.ok(read(nested(100)));
  t.throws(() => read(nested(101)), /nesting exceeded/);
});

t.test('ten million keys may be merged, where each merged mapping counts as one more', async (t) => {
  const keys = Array.from({ length: 999 }, (_, index) => `k${index}: x`);
  const merges = `- <<: [${Array(100).fill('*base')}]\n`.repeat(100);
  const text = `- &base {${keys.join(', ')}}\n${merges}`;
  t.ok(read(text));
  t.throws(() => read(`${text}- <<: {}\n`), /merge keys exceeded/);
});

t.test('the size limit counts an alias as what it stands for', async (t) => {
  const text = `a: &a ${'x'.repeat(100)}\nb: *a`;
  t.ok(read(text, 205));
  t.throws(() => read(text, 204), /aliases expand to more than 204 bytes/);
});
