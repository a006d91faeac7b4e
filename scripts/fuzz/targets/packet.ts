import assert from 'node:assert/strict';
import { Packet } from '@weir/openflow';
import { FRAMES } from '@weir/openflow/samples';
import type { Target } from '../target.ts';

const GETTERS = Object.getOwnPropertyNames(Packet.prototype).filter(
  (name) => name !== 'constructor',
) as (keyof Packet)[];
const MARGIN = 64;

export default {
  seeds: () => Object.values(FRAMES),
  // A view must give the same answers whatever lies around its frame.
  run(input): void {
    const surrounded = Buffer.allocUnsafe(input.length + 2 * MARGIN).fill(0x45);
    surrounded.set(input, MARGIN);
    const [alone, inside] = [new Packet(input), new Packet(surrounded, MARGIN, MARGIN + input.length)];
    for (const name of GETTERS) {
      const [first, second] = [alone[name], inside[name]];
      if (first instanceof Uint8Array && second instanceof Uint8Array)
        assert.equal(Buffer.compare(first, second), 0, name);
      else assert.equal(first, second, name);
    }
  },
  isRefusal: () => false,
} satisfies Target;
