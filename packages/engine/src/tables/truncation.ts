import { flowFilter, type MessageOf, type MultipartRequest } from '@weir/openflow';
import { DeviceError } from '../errors.ts';
import type { DeviceContext } from '../service.ts';
import { isCapableOf, POLLED } from './kinds.ts';

/** No switch is known to cut its listing shorter than this, so a shorter one is taken as whole without asking. */
export const SHORTEST_TRUNCATED_LISTING = 16;
/** A port that no flow is likely to lead to, and that OpenFlow 1.0 can name. */
const UNUSED_PORT = 0xfefe;

/** Tells a flow that is gone from one that the switch leaves out because it lists only its first few. */
export class Truncation {
  readonly #device: DeviceContext;
  #ignoresFilters: boolean | undefined;

  constructor(device: DeviceContext) {
    this.#device = device;
  }

  /** Whether a dump of this many flows is worth asking about. */
  isPossible(listed: number): boolean {
    return listed >= SHORTEST_TRUNCATED_LISTING && this.#ignoresFilters !== false && isCapableOf(this.#device, 'table');
  }

  /** The switch counts more flows than it lists. Hidden flows do that too, so it must also fail a plain test of its listing. */
  async isShown(listed: number): Promise<boolean> {
    const tables = await this.#ask(POLLED.table.request);
    const active = tables?.kind === 'table' ? tables.entries.reduce((sum, { activeCount }) => sum + activeCount, 0) : 0;
    if (active <= listed) return false;
    if (this.#ignoresFilters === undefined) {
      const flows = await this.#ask({
        type: 'multipartRequest',
        kind: 'flow',
        ...flowFilter({ outPort: UNUSED_PORT }),
      });
      this.#ignoresFilters = flows?.kind === 'flow' && flows.entries.length >= listed;
    }
    if (this.#ignoresFilters) this.#device.recordGap(`the switch lists only its first ${listed} flows`);
    return this.#ignoresFilters;
  }

  async #ask(request: MultipartRequest): Promise<MessageOf<'multipartReply'> | undefined> {
    try {
      const reply = await this.#device.requests.request(request);
      return reply.type === 'multipartReply' ? reply : undefined;
    } catch (error) {
      if (!(error instanceof DeviceError) || !['refused', 'timeout', 'bad-reply'].includes(error.code)) throw error;
      this.#ignoresFilters ??= false;
      return undefined;
    }
  }
}
