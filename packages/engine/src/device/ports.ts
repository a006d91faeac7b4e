import type { PortReason } from '@weir/datastore';
import type { MessageOf, Port } from '@weir/openflow';

/** Ports remembered for one device. Reports of further ones are ignored. */
export const MAX_PORTS = 65_536;

/** A device's ports, from its port list and its port status messages, whichever order those come in. */
export class PortTable {
  readonly ports: Map<number, Port> = new Map();
  /** Grows with every change. */
  revision = 0;
  /** Until the port list arrives: the ports that have had a status message, which may be newer than the list. */
  #reported: Set<number> | undefined = new Set();

  list(ports: Port[]): void {
    for (const port of ports) {
      if (!this.#reported?.has(port.portNo) && this.ports.size < MAX_PORTS) this.ports.set(port.portNo, port);
    }
    this.#reported = undefined;
    this.revision++;
  }

  /** Returns what happened to the port, or undefined if there is no room for it. */
  report({ port, reason }: MessageOf<'portStatus'>): PortReason | undefined {
    if ((this.#reported ?? this.ports).size >= MAX_PORTS && !this.ports.has(port.portNo)) return undefined;
    this.#reported?.add(port.portNo);
    this.revision++;
    if (reason === 'delete') {
      this.ports.delete(port.portNo);
      return 'delete';
    }
    this.ports.set(port.portNo, port);
    return reason === 'add' ? 'add' : 'update';
  }
}
