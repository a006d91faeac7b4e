import t from 'tap';
import { apply, ethernet, flow, flowUrl, NODES, nodeUrl, output, startAlone } from './harness.ts';

const weir = await startAlone(t);
const TABLE = `${nodeUrl()}/table=0`;
const flows = async () => (await weir.json(`${TABLE}/flow`))['flow-node-inventory:flow'];
const ORIGINAL = flow(1, {
  priority: 1,
  match: { ...ethernet(2048), 'ipv4-source': '10.0.0.0/8' },
  instructions: apply(output(1)),
});

function patch(edits, url = TABLE) {
  const edit = edits.map(([operation, target, value], index) => ({ 'edit-id': `e${index}`, operation, target, value }));
  const headers = { 'content-type': 'application/yang-patch+json' };
  return weir.patch(url, { 'ietf-yang-patch:yang-patch': { 'patch-id': 'p', edit } }, { headers });
}

t.beforeEach(() =>
  weir.put(nodeUrl(), { node: [{ id: 'openflow:1', table: [{ id: 0, flow: [ORIGINAL, flow(2)] }] }] }),
);

t.test('a plain PATCH merges by key and keeps the rest', async (t) => {
  const change = { id: '1', priority: 9, match: { 'in-port': '3' }, instructions: apply({ ...output(2), order: 1 }) };
  const reply = await weir.patch(NODES, {
    nodes: { node: [{ id: 'openflow:1', table: [{ id: 0, flow: [change, flow(3)] }] }] },
  });
  t.equal(reply.status, 200);
  const merged = {
    ...ORIGINAL,
    priority: 9,
    match: { ...ORIGINAL.match, 'in-port': '3' },
    instructions: apply(output(1), output(2)),
  };
  t.same(await flows(), [merged, flow(2), flow(3)]);
});

t.test('a merged case removes the other cases of its choice', async (t) => {
  await weir.patch(`${flowUrl(1)}/match`, { match: { 'arp-op': 1 } });
  t.same((await flows())[0].match, { ...ethernet(2048), 'arp-op': 1 });
});

t.test('the edits of a YANG Patch see the earlier ones', async (t) => {
  const reply = await patch([
    ['delete', '/flow=2'],
    ['create', '/flow=2', { flow: [flow(2, { priority: 2 })] }],
    ['merge', "/flow-node-inventory:flow[flow-node-inventory:id='2']", { flow: [{ id: '2', cookie: 7 }] }],
    ['replace', '/flow=1/match', { match: { 'in-port': '1' } }],
    ['delete', '/flow=1/instructions'],
    ['remove', '/flow=8'],
    ['remove', '/flow=9/priority'],
  ]);
  t.equal(reply.text, '{"ietf-yang-patch:yang-patch-status":{"patch-id":"p","ok":[null]}}');
  t.same(await flows(), [flow(1, { priority: 1, match: { 'in-port': '1' } }), flow(2, { priority: 2, cookie: '7' })]);

  await patch(
    [
      ['delete', '/table=0'],
      ['merge', '/table=0/flow=1', { flow: [flow(1)] }],
    ],
    nodeUrl(),
  );
  t.same(await flows(), [flow(1)]);
});

t.test('a failed edit is named, and undoes the whole patch', async (t) => {
  for (const [edit, status, tag] of [
    [['create', '/flow=1', { flow: [flow(1)] }], 409, 'data-exists'],
    [['create', '/flow=1/priority', { priority: 2 }], 409, 'data-exists'],
    [['delete', '/flow=2'], 404, 'data-missing'],
    [['replace', '/flow=1/priority', { priority: -1 }], 400, 'invalid-value'],
    [['replace', '/flow=1'], 400, 'missing-element'],
    [['merge', '/flwo=1', {}], 400, 'unknown-element'],
    [['move', '/flow=1'], 400, 'invalid-value'],
  ]) {
    const reply = await patch([['delete', '/flow=2'], edit]);
    t.equal(reply.status, status);
    t.match(reply.json['ietf-yang-patch:yang-patch-status']['edit-status'].edit, [
      { 'edit-id': 'e1', errors: { error: [{ 'error-tag': tag }] } },
    ]);
    t.same(await flows(), [ORIGINAL, flow(2)]);
  }
});

t.test('a YANG Patch can be XML', async (t) => {
  const body = `<yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>p</patch-id>
    <edit><edit-id>1</edit-id><operation>replace</operation><target>/</target>
      <value><flow xmlns="urn:opendaylight:flow:inventory"><id>1</id><table_id>0</table_id></flow></value></edit></yang-patch>`;
  const reply = await weir.patch(flowUrl(1), body, { headers: { 'content-type': 'application/yang-patch+xml' } });
  t.match(reply.text, /^<yang-patch-status xmlns=".*ietf-yang-patch"><patch-id>p<\/patch-id><ok\/>/);
  t.same(await flows(), [flow(1), flow(2)]);
});
