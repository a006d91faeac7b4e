import { formatFlow, type Message, Packet } from '@weir/openflow';
import { ethernet, SimulatedSwitch } from '@weir/testkit';
import { NUMBERED } from './application.ts';

const NUMBER_OFFSET = 14;

/** One switch in the soak, with what the soak knows should be true of it. */
export class Subject {
  readonly device: SimulatedSwitch;
  /** The output port of each flow whose write Weir has acknowledged, by the flow's index. */
  readonly config = new Map<number, number>();
  returned = 0;
  outOfOrder = 0;
  #sent = 0;
  #highest = 0;

  /** Every fifth speaks 1.0, and every third reorders between barriers. */
  constructor(dpid: number) {
    const quirks = {
      reorder: dpid % 3 === 0 ? dpid : undefined,
      intercept: (message: Message) => this.#watch(message),
    };
    this.device = new SimulatedSwitch({ dpid, version: dpid % 5 === 0 ? '1.0' : '1.3', tables: 4, log: false, quirks });
  }

  flood(count: number): void {
    for (let left = count; left > 0; left--) {
      const frame = ethernet({ type: NUMBERED });
      frame.writeUInt32BE(++this.#sent, NUMBER_OFFSET);
      this.device.packetIn(1, frame);
    }
  }

  get equalsConfig(): boolean {
    const actual = this.device.flows().map((flow) => formatFlow(flow).replace(/.*nw_dst=/, ''));
    const wanted = [...this.config].map(([index, port]) => `10.0.0.${index} actions=output:${port}`);
    return actual.sort().join() === wanted.sort().join();
  }

  /** Floods may lose frames to drops and reconnects, but the numbers that come back must rise. */
  #watch(message: Message): boolean {
    if (message.type !== 'packetOut' || new Packet(message.data).ethType !== NUMBERED) return false;
    const number = Buffer.from(message.data).readUInt32BE(NUMBER_OFFSET);
    if (number <= this.#highest) this.outOfOrder++;
    this.#highest = Math.max(number, this.#highest);
    this.returned++;
    return true;
  }
}
