import type { ApplicationContext, Device } from '@weir/engine';
import {
  ALL_ONES_64,
  type FlowStats,
  flowFilter,
  flowMod,
  type Match,
  type MultipartReplyOf,
  match,
  matchValue,
  PORT,
  TRAITS,
} from '@weir/openflow';

/** Beyond this many waiting removals, all learned flows go instead. */
const MAX_WAITING = 64;

export interface Selection {
  ethDst?: string;
  outPort?: number;
}

/** Reads and removes the flows that the learning switch put on one device, and never anybody else's. */
export class LearnedFlows {
  readonly #app: ApplicationContext;
  readonly #device: Device;
  #waiting: Selection[] = [];
  #running = false;

  constructor(app: ApplicationContext, device: Device) {
    this.#app = app;
    this.#device = device;
  }

  /** The port that the flows on the switch send each address to. */
  async destinations(): Promise<Map<string, number>> {
    const ports = new Map<string, number>();
    for (const flow of await this.#read([], PORT.ANY)) {
      const ethDst = matchValue(flow.match, 'ethDst');
      const [instruction] = flow.instructions;
      const action = instruction?.type === 'applyActions' ? instruction.actions[0] : undefined;
      if (ethDst !== undefined && action?.type === 'output') ports.set(ethDst, action.port);
    }
    return ports;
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
    if (TRAITS[device.version].cookieFilter)
      return await device.removeFlow({ match: fields, outPort, cookie, cookieMask: ALL_ONES_64 });
    // 1.0 cannot delete by cookie, so the flows are looked up and deleted one by one.
    for (const flow of await this.#read(fields, outPort)) {
      const removal = flowMod('deleteStrict', { match: flow.match, priority: flow.priority });
      // Where output has backed up, waiting for the confirmation lets it drain.
      if (!device.send(removal)) await device.change(removal);
    }
  }

  async #read(fields: Match, outPort: number): Promise<FlowStats[]> {
    const { cookie } = this.#app;
    const ours = TRAITS[this.#device.version].cookieFilter ? { cookie, cookieMask: ALL_ONES_64 } : {};
    const filter = flowFilter({ match: fields, outPort, ...ours });
    const reply = await this.#device.request({ type: 'multipartRequest', kind: 'flow', ...filter });
    return (reply as MultipartReplyOf<'flow'>).entries.filter((flow) => flow.cookie === cookie);
  }
}
