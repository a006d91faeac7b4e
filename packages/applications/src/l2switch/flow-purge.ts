import type { ApplicationContext, Device } from '@weir/engine';
import { ALL_ONES_64, flowFilter, flowMod, type Match, type MultipartReplyOf, match, PORT } from '@weir/openflow';

/** Beyond this many waiting removals, all learned flows go instead. */
const MAX_WAITING = 64;

export interface Selection {
  ethDst?: string;
  outPort?: number;
}

/** Removes the flows that the learning switch put on one device, and never anybody else's. */
export class FlowPurge {
  readonly #app: ApplicationContext;
  readonly #device: Device;
  #waiting: Selection[] = [];
  #running = false;

  constructor(app: ApplicationContext, device: Device) {
    this.#app = app;
    this.#device = device;
  }

  remove(selection: Selection): void {
    if (this.#waiting.push(selection) > MAX_WAITING) this.#waiting = [{}];
    if (!this.#running) void this.#run();
  }

  async #run(): Promise<void> {
    this.#running = true;
    for (let next = this.#waiting.shift(); next !== undefined; next = this.#waiting.shift()) {
      try {
        await this.#purge(next.ethDst === undefined ? [] : match({ ethDst: next.ethDst }), next.outPort ?? PORT.ANY);
      } catch (err) {
        if (this.#device.connected)
          this.#app.log.warn({ err, node: this.#device.id }, 'could not remove learned flows');
      }
    }
    this.#running = false;
  }

  async #purge(fields: Match, outPort: number): Promise<void> {
    const device = this.#device;
    const { cookie } = this.#app;
    if (device.version === 4)
      return await device.removeFlow({ match: fields, outPort, cookie, cookieMask: ALL_ONES_64 });
    // 1.0 cannot delete by cookie, so the flows are looked up and deleted one by one.
    const request = { type: 'multipartRequest', kind: 'flow', ...flowFilter({ match: fields, outPort }) } as const;
    const { entries } = (await device.request(request)) as MultipartReplyOf<'flow'>;
    for (const flow of entries) {
      if (flow.cookie === cookie) device.send(flowMod('deleteStrict', { match: flow.match, priority: flow.priority }));
    }
  }
}
