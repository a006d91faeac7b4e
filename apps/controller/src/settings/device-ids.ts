import { datapathLiteral } from '@weir/model/text';
import { type Given, text, unsigned } from './values.ts';

const ambiguous = new Set<string>();

/** `openflow:N`, or a datapath id: in decimal, in 0x hex, or as the sixteen hex digits that Open vSwitch prints. */
export function nodeId(given: Given): string {
  const id = text(given);
  if (/^[1-9]\d{15}$/.test(id)) ambiguous.add(id);
  return `openflow:${unsigned(datapathLiteral(id), 64)}`;
}

/** A warning for each id read so far that may have been meant as hex. */
export function ambiguousIds(): string[] {
  return Array.from(
    ambiguous,
    (id) => `the device id ${id} is read as decimal; write 0x${id} if it is hex, or openflow:${id} if it is not`,
  );
}
