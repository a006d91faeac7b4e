import type { ApplicationContext, Device, PacketReceived } from '@weir/engine';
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
import { AGE_SECONDS } from './mac-table.ts';

/** The priority is above the table-miss flow, and below nearly anything that config holds. */
export const FLOW_TERMS = { priority: 1, idleTimeout: 60, hardTimeout: AGE_SECONDS } as const;

/** Beyond this many waiting removals, all learned flows go instead. */
const MAX_WAITING = 128;

export interface LearnedFlow {
  inPort: number;
  ethSrc: string;
  ethDst: string;
  /** Undefined for a flow that drops. */
  outPort: number | undefined;
}

/** The flows that have all of these values. */
export type Selection = Partial<LearnedFlow>;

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

  async list(): Promise<LearnedFlow[]> {
    return (await this.#read([], PORT.ANY)).flatMap(({ match, instructions: [instruction] }) => {
      const [inPort, ethSrc, ethDst] = [
        matchValue(match, 'inPort'),
        matchValue(match, 'ethSrc'),
        matchValue(match, 'ethDst'),
      ];
      if (inPort === undefined || ethSrc === undefined || ethDst === undefined) return [];
      const action = instruction?.type === 'applyActions' ? instruction.actions[0] : undefined;
      return [{ inPort, ethSrc, ethDst, outPort: action?.type === 'output' ? action.port : undefined }];
    });
  }

  /** Drops the packet, and installs a flow that drops those that follow it from the same source to the same address. */
  addDrop({ inPort, packet: { ethSrc, ethDst }, bufferId }: PacketReceived): void {
    const { cookie } = this.#app;
    this.#device.send(flowMod('add', { ...FLOW_TERMS, cookie, bufferId, match: match({ inPort, ethSrc, ethDst }) }));
  }

  remove(selection: Selection): void {
    if (this.#waiting.push(selection) > MAX_WAITING) this.#waiting = [{}];
    if (!this.#running) void this.#run();
  }

  async #run(): Promise<void> {
    this.#running = true;
    for (let next = this.#waiting.shift(); next !== undefined; next = this.#waiting.shift()) {
      try {
        const { outPort = PORT.ANY, ...fields } = next;
        await this.#purge(match(fields), outPort);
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
