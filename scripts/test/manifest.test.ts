import t from 'tap';
import { ROOT, readManifest, workspacePackages } from '../bundle/workspace.ts';

t.test('the installable package depends on exactly what the bundled packages do', async (t) => {
  const { '@types/node': nodeTypes, ...root } = readManifest(ROOT).dependencies;
  const needed = workspacePackages()
    .flatMap(({ dependencies = {} }) => Object.entries(dependencies))
    .filter(([name]) => !name.startsWith('@weir/'));
  const spell = (pairs) => [...new Set(pairs.map(([name, version]) => `${name}@${version}`))].sort();
  t.strictSame(spell(Object.entries(root)), spell(needed));
  t.ok(nodeTypes, "the declarations need Node's types");
});
