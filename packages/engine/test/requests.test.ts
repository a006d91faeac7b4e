import { setImmediate as nextTurn } from 'node:timers/promises';
import { decode, errorBody, flowMod } from '@weir/openflow';
import { until } from '@weir/testkit';
import t from 'tap';
import { DeviceError } from '../src/errors.ts';
import { MULTIPART_TIMEOUTS } from '../src/requests/replies.ts';
import { SLICE_MESSAGES, SLICE_WINDOW } from '../src/requests/requester.ts';
import { watch, wire } from './wire.ts';

const add = (priority = 1) => flowMod('add', { priority });
const BARRIER_REPLY = { type: 'barrierReply' };
const TABLE_FULL = errorBody(4, 'FLOW_MOD_FAILED', 'TABLE_FULL');
const TABLES = { type: 'multipartRequest', kind: 'table' };
const part = (tableId, more) => ({
  type: 'multipartReply',
  kind: 'table',
  more,
  entries: [{ tableId, activeCount: 0, lookupCount: 0n, matchedCount: 0n }],
});

t.test('on an idle device the barrier follows at once, and only its reply confirms', async (t) => {
  const { requests, sent, answer } = wire();
  const change = watch(requests.change(add()));
  await nextTurn();
  t.same(
    sent.map(({ type }) => type),
    ['flowMod', 'barrierRequest'],
  );
  t.equal(change.outcome, 'open');
  answer(BARRIER_REPLY, sent[1].xid);
  await nextTurn();
  t.equal(change.outcome, 'done');
});

t.test('changes made while a barrier is out share the next, and an error fails only its own', async (t) => {
  const { requests, sent, barriers, answer } = wire();
  const changes = [];
  for (const priority of [1, 2, 3, 4]) {
    changes.push(watch(requests.change(add(priority))));
    await nextTurn();
  }
  t.equal(barriers().length, 1);
  answer(TABLE_FULL, sent.find(({ priority }) => priority === 3).xid);
  answer(BARRIER_REPLY, barriers()[0].xid);
  await nextTurn();
  t.same(
    changes.map(({ outcome }) => outcome),
    ['done', 'open', 'open', 'open'],
  );
  answer(BARRIER_REPLY, barriers()[1].xid);
  await nextTurn();
  t.same(
    changes.map(({ outcome }) => outcome),
    ['done', 'done', 'refused', 'done'],
  );
  t.same(changes[2].error.refusal, { type: 'FLOW_MOD_FAILED', code: 'TABLE_FULL' });
  t.equal(barriers().length, 2);
});

t.test('a long list goes out in a window, and its failures keep their places', async (t) => {
  const { requests, sent, barriers, answer } = wire();
  const count = SLICE_MESSAGES * (SLICE_WINDOW + 3) + 1;
  const messages = Array.from({ length: count }, (_, index) => add(index === 300 ? 1e6 : index));
  const all = watch(requests.changeAll(messages));
  await until(() => barriers().length === SLICE_WINDOW, 'the window to fill');
  await nextTurn();
  t.equal(barriers().length, SLICE_WINDOW);
  answer(TABLE_FULL, sent.find(({ priority }) => priority === 5000).xid);
  await until(() => {
    answer(BARRIER_REPLY, barriers().at(-1).xid);
    return all.outcome !== 'open';
  }, 'the rest');
  t.same(
    all.value.map(({ index, error }) => [index, error.code]),
    [
      [300, 'unsupported'],
      [5000, 'refused'],
    ],
  );
  t.equal(sent.filter(({ type }) => type === 'flowMod').length, count - 1);
});

t.test('a list is not consumed while the switch is not reading', async (t) => {
  const { requests, line, output } = wire();
  line.reading = false;
  let taken = 0;
  const data = new Uint8Array(60_000);
  const packets = function* () {
    for (; taken < 1000; taken++) yield { type: 'packetOut', bufferId: 0, inPort: 1, actions: [], data };
  };
  watch(requests.changeAll(packets()));
  for (let turn = 0; turn < 20; turn++) await nextTurn();
  t.ok(output.unsentBytes < 400_000, `${output.unsentBytes} bytes wait`);
  const before = taken;
  line.resume();
  await until(() => taken > before, 'more to be taken');
});

t.test('interleaved multipart replies assemble', async (t) => {
  const { requests, sent, answer } = wire();
  const [first, second] = [requests.request(TABLES), requests.request(TABLES)];
  await nextTurn();
  for (const [index, tableId, more] of [
    [0, 1, true],
    [1, 7, true],
    [0, 2, false],
    [1, 8, false],
  ]) {
    answer(part(tableId, more), sent[index].xid);
  }
  t.match(await first, { entries: [{ tableId: 1 }, { tableId: 2 }] });
  t.match(await second, { entries: [{ tableId: 7 }, { tableId: 8 }] });
});

t.test('a multipart reply ends at the size limit and at the time limit', async (t) => {
  const { requests, sent, answer } = wire({ maxMultipartBytes: 2 * 40 });
  const replies = [1, 2, 3].map(() => watch(requests.request(TABLES)));
  await nextTurn();
  for (const more of [true, false]) answer(part(0, more), sent[0].xid);
  for (const more of [true, true, false]) answer(part(0, more), sent[1].xid);
  await nextTurn();
  t.same(
    replies.map(({ outcome }) => outcome),
    ['done', 'bad-reply', 'open'],
  );

  const slow = wire();
  const endless = watch(slow.requests.request(TABLES));
  await nextTurn();
  for (let step = 0; step <= 2 * MULTIPART_TIMEOUTS; step++) {
    t.equal(endless.outcome, 'open');
    slow.answer(part(0, true), slow.sent[0].xid);
    slow.pass(500);
    await nextTurn();
  }
  t.equal(endless.outcome, 'timeout');
});

t.test('a request times out, unless the switch is still working through earlier ones', async (t) => {
  const { requests, sent, answer, pass } = wire();
  const [skipped, , behind] = [1, 2, 3].map(() => watch(requests.request({ type: 'getConfigRequest' })));
  await nextTurn();
  answer({ type: 'getConfigReply', flags: 0, missSendLength: 0 }, sent[1].xid);
  for (const [ms, expected] of [
    [1000, ['open', 'open']],
    [1, ['timeout', 'open']],
    [1000, ['timeout', 'timeout']],
  ]) {
    pass(ms);
    await nextTurn();
    t.same([skipped.outcome, behind.outcome], expected);
  }
});

t.test('the quota refuses at once, and frees up again', async (t) => {
  const { requests, barriers, answer } = wire({ maxOpenRequests: 3 });
  const changes = [1, 2, 3, 4].map(() => watch(requests.change(add())));
  await nextTurn();
  t.same(
    changes.map(({ outcome }) => outcome),
    ['open', 'open', 'open', 'quota'],
  );
  answer(BARRIER_REPLY, barriers()[0].xid);
  const later = watch(requests.change(add()));
  await nextTurn();
  t.equal(later.outcome, 'open');
});

t.test('an ended requester fails open and later calls with its cause', async (t) => {
  const { requests, queue } = wire();
  const open = [requests.change(add()), requests.request(TABLES)];
  const cause = new DeviceError('not-owner', 'deposed');
  requests.end(cause);
  queue.failAll(cause);
  for (const call of await Promise.allSettled([...open, requests.changeAll([add()])])) t.equal(call.reason, cause);
});

t.test(
  'changes of one turn each get their own outcome, and a failure comes with the bytes that were sent',
  async (t) => {
    const { requests, queue, sent, answer, pass } = wire();
    const failures = [];
    const outcomes = [1, 2, 3].map((priority) => {
      const message = add(priority);
      const outcome = requests.change(message, (promise, { code }, bytes) =>
        failures.push([outcomes.indexOf(promise), code, decode(bytes).priority]),
      );
      message.priority = 99;
      return outcome;
    });
    const changes = outcomes.map(watch);
    await nextTurn();
    t.equal(queue.open, 4, 'three changes and their barrier');
    answer(TABLE_FULL, sent[1].xid);
    pass(1);
    pass(1001);
    await nextTurn();
    t.same(
      changes.map(({ outcome }) => outcome),
      ['timeout', 'refused', 'timeout'],
    );
    t.same(failures, [
      [0, 'timeout', 1],
      [1, 'refused', 2],
      [2, 'timeout', 3],
    ]);
    t.equal(queue.open, 0);
  },
);
