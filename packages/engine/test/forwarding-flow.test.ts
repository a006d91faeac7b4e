import { applyActions, encodeBody, flowMod, match, output, PORT, readMac, Writer } from '@weir/openflow';
import * as fc from 'fast-check';
import t from 'tap';
import { ForwardingFlow } from '../src/application/forwarding-flow.ts';

t.test('a filled-in form is byte for byte the flow-mod built the ordinary way', async (t) => {
  const port = fc.oneof(fc.integer({ min: 1, max: 0xfeff }), fc.constantFrom(PORT.LOCAL, PORT.CONTROLLER));
  const property = fc.property(
    fc.constantFrom(1, 4),
    fc.shuffledSubarray(['inPort', 'ethSrc', 'ethDst']),
    fc.uint8Array({ minLength: 15, maxLength: 15 }),
    port,
    port,
    fc.nat(0xffffffff),
    (version, fields, frame, inPort, outPort, bufferId) => {
      const options = { priority: 7, idleTimeout: 9, cookie: 2n ** 64n - 1n };
      const writer = new Writer(8);
      new ForwardingFlow({ ...options, match: fields }).write(
        writer,
        version,
        Buffer.from(frame),
        1,
        inPort,
        outPort,
        bufferId,
      );
      const values = { inPort, ethDst: readMac(frame, 1), ethSrc: readMac(frame, 7) };
      const matched = match(Object.fromEntries(fields.map((field) => [field, values[field]])));
      const ordinary = flowMod('add', {
        ...options,
        bufferId,
        match: matched,
        instructions: [applyActions(output(outPort))],
      });
      return writer.view().equals(encodeBody(ordinary, version));
    },
  );
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 500 }));
});
