import { Writable } from 'node:stream';
import { Lease } from '@weir/cluster';
import { decodeAt, encodeBody, Framer } from '@weir/openflow';
import { Output } from '../src/connection/output.ts';
import { Counters } from '../src/counters/counters.ts';
import { typeAt } from '../src/counters/message-types.ts';
import { RequestQueue } from '../src/requests/queue.ts';
import { Requester } from '../src/requests/requester.ts';

/** A request queue on a pretend socket, with a clock that the test moves. */
export function wire(settings = {}) {
  const sent = [];
  const framer = new Framer();
  const line = { reading: true, resume: () => {} };
  const socket = new Writable({
    write(chunk, _, done) {
      framer.push(chunk, (bytes, offset) => sent.push(decodeAt(bytes, offset)));
      if (line.reading) done();
      else line.resume = done;
    },
  });
  const lease = new Lease();
  lease.holdUntil(Number.POSITIVE_INFINITY);
  const counters = new Counters();
  const output = new Output(socket, counters, lease);
  const clock = { now: 0 };
  const limits = { requestTimeoutMs: 1000, maxOpenRequests: 1000, maxMultipartBytes: 1 << 20, ...settings };
  const queue = new RequestQueue(output, 4, clock, limits);
  return {
    sent,
    line,
    lease,
    counters,
    output,
    queue,
    requests: new Requester(queue),
    barriers: () => sent.filter(({ type }) => type === 'barrierRequest'),
    answer(body, xid) {
      const bytes = Buffer.from(encodeBody(body, 4, xid));
      queue.receive(typeAt(bytes, 0), bytes, 0, bytes.length);
      output.flush();
    },
    pass(ms) {
      clock.now += ms;
      queue.tick(clock.now);
    },
  };
}

/** Shows how a promise stands, without waiting for it. */
export function watch(promise) {
  const state = { outcome: 'open' };
  promise.then(
    (value) => Object.assign(state, { outcome: 'done', value }),
    (error) => Object.assign(state, { outcome: error.code, error }),
  );
  return state;
}
