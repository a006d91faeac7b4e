import { PORT, PORT_CONFIG, PORT_STATE, type Port, packetInPort, TRAITS, type Version } from '@weir/openflow';
import type { Requests } from '../requests/types.ts';
import type { PortTable } from './ports.ts';

/** While a link is down, the ports are read again this often. */
export const PORT_CHECK_MS = 30_000;
/** A packet from a port whose link is down has them read sooner, but no more often than this. */
export const SOONEST_PORT_CHECK_MS = 1000;
/** How many packet-ins are looked at in each tick of the clock while a link is down. */
const PACKETS_PER_TICK = 4;

function lacksLink({ portNo, state, config }: Port): boolean {
  return portNo <= PORT.MAX && (state & PORT_STATE.LINK_DOWN) !== 0 && (config & PORT_CONFIG.PORT_DOWN) === 0;
}

/** Some switches report that a link went down, but not that it came back. This finds out by asking. */
export class PortCheck {
  /** How many more packet-ins to show to `packetIn` before the next tick. */
  packetsWanted = 0;
  readonly #version: Version;
  readonly #table: PortTable;
  readonly #requests: Requests;
  readonly #onChanged: (port: Port) => void;
  #hasDownLink = false;
  #isSuspect = false;
  #isReading = false;
  /** When the ports were last read, or a link first went down. */
  #readAt = 0;
  #seenRevision = -1;

  constructor(version: Version, table: PortTable, requests: Requests, onChanged: (port: Port) => void) {
    this.#version = version;
    this.#table = table;
    this.#requests = requests;
    this.#onChanged = onChanged;
  }

  packetIn(bytes: Buffer, offset: number): void {
    this.packetsWanted--;
    try {
      const port = this.#table.ports.get(packetInPort(this.#version, bytes, offset));
      this.#isSuspect ||= port !== undefined && lacksLink(port);
    } catch {
      // The translator meets the same fault, and counts and logs it.
    }
  }

  tick(now: number): void {
    if (this.#seenRevision !== this.#table.revision) {
      if (!this.#hasDownLink) this.#readAt = now;
      this.#seenRevision = this.#table.revision;
      this.#hasDownLink = this.#table.ports.values().some(lacksLink);
    }
    this.packetsWanted = this.#hasDownLink ? PACKETS_PER_TICK : 0;
    const pauseMs = this.#isSuspect ? SOONEST_PORT_CHECK_MS : PORT_CHECK_MS;
    if (!this.#hasDownLink || this.#isReading || now - this.#readAt < pauseMs) return;
    this.#readAt = now;
    this.#isSuspect = false;
    void this.#read();
  }

  async #read(): Promise<void> {
    const asked = new Map(this.#table.ports);
    this.#isReading = true;
    const reply = await this.#requests
      .request(
        TRAITS[this.#version].portDump
          ? { type: 'multipartRequest', kind: 'portDescription' }
          : { type: 'featuresRequest' },
      )
      .catch(() => undefined);
    this.#isReading = false;
    const isDump = reply?.type === 'multipartReply' && reply.kind === 'portDescription';
    for (const port of isDump ? reply.entries : reply?.type === 'featuresReply' ? reply.ports : []) {
      const known = this.#table.ports.get(port.portNo);
      // A port that a status message has spoken for meanwhile is newer than this reply.
      if (known && known === asked.get(port.portNo) && lacksLink(known) && !lacksLink(port)) this.#onChanged(port);
    }
  }
}
