import { ARP_OP, arpReply, buildPacket, echoReply, ICMP_TYPE, Packet, type PacketSpec } from '@weir/openflow';
import { Host, type SimulatedSwitch, until } from '@weir/testkit/switch';

const RETRY_MS = 200;
const DEFAULT_TIMEOUT_MS = 10_000;

/** A host with an IPv4 address, which answers ARP and pings. It takes every other address to be on its own link. */
export class IpHost extends Host {
  /** Such as `h1`. */
  readonly name: string;
  readonly ip: string;
  readonly #transmit: (frame: Uint8Array) => void;
  readonly #neighbors = new Map<string, string>();
  readonly #openPings = new Set<number>();
  #lastPing = 0;

  /** Host 1 is 10.0.0.1 at 00:00:00:00:00:01, as under `mn --mac`. */
  constructor(number: number, device: SimulatedSwitch, portNo: number) {
    const [high, low] = [number >> 8, number & 0xff];
    super(device, portNo, `00:00:00:00:${Buffer.of(high).toString('hex')}:${Buffer.of(low).toString('hex')}`);
    this.name = `h${number}`;
    this.ip = `10.0.${high}.${low}`;
    this.#transmit = (frame) => device.receive(portNo, frame);
    const cable = device.port(portNo).cable as { deliver(frame: Uint8Array): void };
    device.port(portNo).cable = {
      deliver: (frame) => {
        cable.deliver(frame);
        this.#answer(new Packet(frame));
      },
    };
  }

  /** What it has received, with the headers by name. */
  get packets(): Packet[] {
    return this.received.map((frame) => new Packet(frame));
  }

  /** Pings until there is an answer, or else for `timeoutMs`. */
  async ping(to: IpHost | string, timeoutMs = DEFAULT_TIMEOUT_MS): Promise<boolean> {
    const ipv4Dst = typeof to === 'string' ? to : to.ip;
    const icmpId = ++this.#lastPing & 0xffff;
    this.#openPings.add(icmpId);
    const answered = await repeat(
      () => this.#trySend({ ipv4Dst, icmpId }),
      () => !this.#openPings.has(icmpId),
      timeoutMs,
    );
    this.#openPings.delete(icmpId);
    return answered;
  }

  /** Sends one IPv4 packet, such as `{ tcpSrc: 5000, tcpDst: 80 }`, once ARP has found the destination. */
  async sendIp(to: IpHost | string, fields: Partial<PacketSpec>): Promise<void> {
    const ipv4Dst = typeof to === 'string' ? to : to.ip;
    const isKnown = (): boolean => this.#neighbors.has(ipv4Dst);
    if (!(await repeat(() => this.#ask(ipv4Dst), isKnown, DEFAULT_TIMEOUT_MS))) {
      throw new Error(`${this.name} got no answer to its ARP requests for ${ipv4Dst}`);
    }
    this.#trySend({ ...fields, ipv4Dst });
  }

  #trySend(fields: Partial<PacketSpec> & { ipv4Dst: string }): void {
    const ethDst = this.#neighbors.get(fields.ipv4Dst);
    if (ethDst === undefined) this.#ask(fields.ipv4Dst);
    else this.#transmit(buildPacket({ ethSrc: this.mac, ethDst, ipv4Src: this.ip, ...fields }));
  }

  #ask(arpTpa: string): void {
    this.#transmit(buildPacket({ ethSrc: this.mac, arpSpa: this.ip, arpTpa }));
  }

  #answer(packet: Packet): void {
    if (packet.ethDst !== this.mac && !packet.isMulticast) return;
    if (packet.arpTpa === this.ip) {
      this.#neighbors.set(packet.arpSpa as string, packet.arpSha as string);
      if (packet.arpOp === ARP_OP.REQUEST) this.#transmit(arpReply(packet, this.mac));
    } else if (packet.ipv4Dst === this.ip) {
      if (packet.icmpType === ICMP_TYPE.ECHO_REQUEST) this.#transmit(echoReply(packet));
      if (packet.icmpType === ICMP_TYPE.ECHO_REPLY) this.#openPings.delete(packet.icmpId as number);
    }
  }
}

/** Does `attempt` again and again until `isDone`. False if the time runs out first. */
async function repeat(attempt: () => void, isDone: () => boolean, timeoutMs: number): Promise<boolean> {
  for (const deadline = performance.now() + timeoutMs; !isDone() && performance.now() < deadline; ) {
    attempt();
    await until(isDone, 'an answer', { timeout: RETRY_MS, interval: 10 }).catch(() => {});
  }
  return isDone();
}
