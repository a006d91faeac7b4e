import { isDeepStrictEqual } from 'node:util';
import * as fc from 'fast-check';
import t from 'tap';
import {
  decode,
  decodeFlowStats,
  decodeMultipart,
  encodeBody,
  encodeMultipart,
  FLOW_STATS_LAYOUT,
  forEachFlowEntry,
  toPlain,
} from '../src/index.ts';
import { flowStats, SEEDED } from './arbitraries.ts';
import { VERSIONS } from './samples/index.ts';

const reply = (entries) => ({ type: 'multipartReply', kind: 'flow', entries });

for (const version of VERSIONS) {
  t.test(`a long flow reply on wire version ${version}`, async (t) => {
    const entries = await fc.sample(flowStats(version), { ...SEEDED, numRuns: 1000 });
    const parts = encodeMultipart(reply(entries), version, 9);
    t.ok(parts.length > 1, 'takes several parts');
    t.same(
      parts.map((part) => decode(part).more ?? false),
      parts.map((_, i) => i < parts.length - 1),
    );

    const dump = Buffer.concat([encodeBody({ ...reply([]), more: true }, version, 9), ...parts]);
    t.ok(
      isDeepStrictEqual(toPlain(decodeMultipart(dump)), toPlain({ ...reply(entries), version, xid: 9 })),
      'merges, empty parts included',
    );

    const at = FLOW_STATS_LAYOUT[version];
    const walked = [];
    forEachFlowEntry(dump, (offset) => {
      walked.push({
        ...decodeFlowStats(version, dump, offset),
        tableId: dump[offset + at.tableId],
        priority: dump.readUInt16BE(offset + at.priority),
        idleTimeout: dump.readUInt16BE(offset + at.idleTimeout),
        hardTimeout: dump.readUInt16BE(offset + at.hardTimeout),
        cookie: dump.readBigUInt64BE(offset + at.cookie),
        durationNsec: dump.readUInt32BE(offset + at.duration + 4),
        byteCount: dump.readBigUInt64BE(offset + at.counters + 8),
      });
    });
    t.ok(isDeepStrictEqual(toPlain(walked), toPlain(entries)), 'is walked in place');

    const halved = Buffer.from(parts[0].subarray(0, -20));
    halved.writeUInt16BE(halved.length, 2);
    const foreign = encodeBody({ type: 'multipartReply', kind: 'table', entries: [] }, version);
    for (const broken of [halved, dump.subarray(0, -1), Buffer.concat([parts[0], foreign])]) {
      t.throws(() => forEachFlowEntry(broken, () => {}), { name: 'DecodeError' });
      t.throws(() => decodeMultipart(broken), { name: 'DecodeError' });
    }
  });
}

t.test('an entry must fit one part', async (t) => {
  const [entry] = await fc.sample(flowStats(4), { ...SEEDED, numRuns: 1 });
  const withActions = (count) =>
    reply([
      {
        ...entry,
        match: [],
        instructions: [{ type: 'applyActions', actions: Array(count).fill({ type: 'popVlan' }) }],
      },
    ]);
  t.equal(encodeMultipart(withActions(8181), 4, 1)[0].length, 65528);
  t.throws(() => encodeMultipart(withActions(8182), 4, 1), { name: 'EncodeError', field: 'entries' });
});
