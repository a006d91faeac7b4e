import { needs } from '@weir/testkit';
import t from 'tap';
import { compareWithOpenVswitch } from '../trace/compare.ts';

t.test('packets leave random pipelines where ofproto/trace says', { skip: needs('ovs') }, async (t) => {
  const { differences, compared, leaving, crossing } = await compareWithOpenVswitch(1, 200);
  t.same(differences, []);
  t.ok(
    compared > 550 && leaving > 250 && crossing > 150,
    `of ${compared}, ${leaving} leave and ${crossing} cross a link`,
  );
});

t.test('so does one that meets actset_output behind a patch port, after a group', { skip: needs('ovs') }, async (t) => {
  t.match(await compareWithOpenVswitch(2292, 1), { differences: { length: 0 }, compared: 3, crossing: 1 });
});
