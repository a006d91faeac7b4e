import { startWeir } from '@weir/testkit';
import t from 'tap';
import { NODES, nodeUrl } from './harness.ts';

const SIZE = 16 * 2 ** 20;
const TABLE = `${nodeUrl()}/table=0`;
const PLAN = '/api/devices/openflow:1/plan';
const RPC = '/rests/operations';

/** `before`, then `piece` again and again, then `after`. A `#` in the piece is its number. */
function body(before, piece, after = '') {
  const count = Math.floor(SIZE / (piece.length + (piece.includes('#') ? 5 : 0)));
  const [head, tail] = piece.split('#');
  return (
    before +
    (tail === undefined
      ? piece.repeat(count)
      : Array.from({ length: count }, (_, index) => head + index + tail).join('')) +
    after
  );
}

const FLOWS = '{"table":[{"id":0,"flow":[';
const PATCH = '{"yang-patch":{"patch-id":"p","edit":[';
const BAD_BODIES = [
  ['PUT', TABLE, FLOWS, '{},', /"id" is required/],
  ['POST', PLAN, FLOWS, '{},', /"id" is required/],
  ['POST', PLAN, '{"flow":[', '{"id":1},', /list entries/],
  ['PUT', TABLE, FLOWS, '{"id":#},', /list entries/],
  ['POST', '/api/plan', '{"node":[', '{"id":#},', /list entries/],
  [
    'PUT',
    TABLE,
    `${FLOWS}{"instructions":{"instruction":{"apply-actions":{"action":{"nx-learn":{"flow-mods":[`,
    '{},',
    /one flow may take/,
  ],
  ['PUT', TABLE, `${FLOWS}{"flags":"`, 'a ', /longer than/],
  ['PUT', NODES, '{"nodes":{"node":{"group-features":{"actions":[', '1,', /list entries/],
  ['POST', `${RPC}/sal-bundle:add-bundle-messages`, '{"input":{"messages":{"message":[', '{},', /list entries/],
  [
    'PATCH',
    TABLE,
    `${PATCH}{"edit-id":1,"operation":"merge","target":"/","value":{"table":[`,
    '{},',
    /"id" is required/,
    '{}]}}]}}',
  ],
  ['PUT', '/api/devices/openflow:1/policy', '{"exemptCookies":[', '{},', /may have up to/],
  ['PUT', TABLE, '<table>', '<flow/>', /"id" is required/],
  ['PUT', TABLE, '<table', ' a#=""', /attributes/],
  ['PUT', TABLE, '<table><id>', '&lt;', /longer than/],
  ['PUT', TABLE, '<table><!--', '\r', /longer than/],
  ['PUT', TABLE, '<table><id>', 'a<!---->', /longer than/],
];

t.test('16 MB of any fault is refused within a heap that takes 16 MB of flows', async (t) => {
  const weir = await startWeir({ workers: 1, env: { NODE_OPTIONS: '--max-old-space-size=128' } });
  t.teardown(() => weir.stop());
  for (const [method, url, before, piece, refusal, after] of BAD_BODIES) {
    const reply = await weir[method.toLowerCase()](url, body(before, piece, after));
    t.match(reply.text.replaceAll('\\"', '"'), refusal, `${method} ${before}${piece}`);
  }
  const instructions =
    '{"instruction":[{"order":0,"apply-actions":{"action":[{"order":0,"output-action":{"output-node-connector":"1"}}]}}]}';
  const flow = `{"id":"#","table_id":0,"priority":1,"match":{"in-port":"2"},"instructions":${instructions}},`;
  t.equal((await weir.put(TABLE, body(FLOWS, flow, '{"id":"last"}]}]}'))).status, 201);
});
