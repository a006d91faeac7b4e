import { needs } from '@weir/testkit';
import t from 'tap';
import { apply, group, messageOf, meter, startWithBridge } from './harness.ts';

const step = (order, name, ...items) => ({
  'batch-order': order,
  [`flat-batch-${name}`]: items.map((item, index) => ({ 'batch-order': 10 + index, ...item })),
});
const onPort = (port, ...actions) => ({
  table_id: 0,
  match: { 'in-port': `${port}` },
  instructions: apply(...actions),
});
const toGroup = (id) => ({ 'group-action': { 'group-id': id } });
const update = (kind, original, updated) => ({
  [`original-batched-${kind}`]: original,
  [`updated-batched-${kind}`]: updated,
});

t.test('flat batches on Open vSwitch', { skip: needs('ovs') }, async (t) => {
  const { bridge, rpc } = await startWithBridge(t, { args: ['--stats-interval', '0'] });
  const run = (batch, more) => rpc('sal-flat-batch:process-flat-batch', { batch, ...more });
  const state = async () => [...(await bridge.flows()), ...(await bridge.groups()), ...(await bridge.meters())];
  t.afterEach(() => Promise.all([bridge.ofctl('del-flows'), bridge.ofctl('del-groups')]));

  t.test('all nine kinds of step run by their batch-order', async (t) => {
    const reply = await run([
      step(9, 'update-flow', update('flow', onPort(1, toGroup(1)), onPort(2, toGroup(1)))),
      step(5, 'add-flow', { 'flow-id': 'a', ...onPort(1, toGroup(1)) }),
      step(1, 'add-group', group(1, 1)),
      { 'batch-order': 2 },
      step(3, 'add-meter', meter(1)),
      step(7, 'update-group', update('group', group(1, 1), group(1, 3))),
      step(8, 'update-meter', update('meter', meter(1), meter(2))),
    ]);
    t.equal(reply.status, 204);
    t.same(await state(), [
      'in_port=2 actions=group:1',
      'group_id=1,type=all,bucket=actions=output:3',
      'meter=1 pktps bands= type=drop rate=2',
    ]);
    await run([
      step(0, 'remove-flow', onPort(2)),
      step(1, 'remove-group', { 'group-id': 1 }),
      step(2, 'remove-meter', { 'meter-id': 1 }),
    ]);
    t.same(await state(), []);
  });

  const failing = [
    step(4, 'add-group', group(1, 1), group(1, 2)),
    step(
      6,
      'add-flow',
      { 'flow-id': 'good', ...onPort(1, toGroup(1)) },
      { 'flow-id': 'bad', ...onPort(2, toGroup(9)) },
    ),
  ];

  t.test('every failed item is reported', async (t) => {
    const reply = await run(failing);
    t.equal(reply.status, 500);
    const { error } = reply.json.errors;
    t.strictSame(
      error.flatMap((each) => each['error-info']['sal-flat-batch:batch-failure']),
      [
        {
          'batch-order': 1,
          'group-id': 1,
          'weir:step-order': 4,
          'weir:item-order': 11,
          'weir:openflow-type': 'GROUP_MOD_FAILED',
          'weir:openflow-code': 'GROUP_EXISTS',
        },
        {
          'batch-order': 3,
          'flow-id': 'bad',
          'weir:step-order': 6,
          'weir:item-order': 11,
          'weir:openflow-type': 'BAD_ACTION',
          'weir:openflow-code': 'BAD_OUT_GROUP',
        },
      ],
    );
    t.match(error[1]['error-message'], /batch-order 3, flow-id "bad": .*BAD_ACTION.*BAD_OUT_GROUP/);
    t.same(await bridge.flows(), ['in_port=1 actions=group:1']);
  });

  t.test('exit-on-first-error stops at the next barrier', async (t) => {
    const { error } = (await run(failing, { 'exit-on-first-error': true })).json.errors;
    t.same(
      error.map((each) => each['error-tag']),
      ['operation-failed', 'partial-operation'],
    );
    t.same(await bridge.flows(), []);
  });

  t.test('an item that cannot be compiled stops the batch before it starts', async (t) => {
    const reply = await run([step(0, 'add-flow', onPort(1), onPort('nowhere'))]);
    t.equal(reply.status, 400);
    t.match(messageOf(reply), 'flat-batch-add-flow[batch-order=\'11\']: the port "nowhere"');
    t.same(await state(), []);
  });
});
