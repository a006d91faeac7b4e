import t from 'tap';
import { sharedInstructions } from '../src/compile/shared-instructions.ts';

const text = (metadata) => `"instructions":{"instruction":[{"order":0,"write-metadata":{"metadata":"${metadata}"}}]}}`;

t.test('4,096 instruction lists stay compiled, and one more starts the cache again', async (t) => {
  const first = sharedInstructions(text(0), 4);
  for (let count = 1; count < 4096; count++) sharedInstructions(text(count), 4);
  t.equal(sharedInstructions(text(0), 4), first);
  sharedInstructions(text(4096), 4);
  const again = sharedInstructions(text(0), 4);
  t.not(again, first);
  t.strictSame(again, first);
});

t.test('a list of over 2,048 characters is not kept', async (t) => {
  t.ok(sharedInstructions(text(0).padStart(2048), 4));
  t.equal(sharedInstructions(text(0).padStart(2049), 4), undefined);
});
