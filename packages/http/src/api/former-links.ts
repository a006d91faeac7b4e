import type { DeviceSnapshot, Link, OperationalTree, PortRef, Unsubscribe } from '@weir/datastore';
import { isUp } from '@weir/openflow';

/** Beyond this many, the link that went first is forgotten. */
const MAX_FORMER_LINKS = 4096;

const keyOf = ({ node, port }: PortRef): string => `${node}:${port}`;

/** Discovery forgets a link as soon as one of its ports goes down. This remembers where such ports used to lead. */
export class FormerLinks {
  readonly close: Unsubscribe;
  readonly #bySource = new Map<string, Link>();

  constructor(operational: OperationalTree) {
    this.close = operational.subscribe(['link-added', 'link-removed'], (events) => {
      for (const event of events) {
        if (!('link' in event)) continue;
        const { link } = event;
        if (event.type === 'link-removed') this.#bySource.set(keyOf(link.source), link);
        else for (const end of [link.source, link.destination]) this.#forget(end);
        if (this.#bySource.size > MAX_FORMER_LINKS) this.#bySource.delete(this.#bySource.keys().next().value as string);
      }
    });
  }

  /** Those of which an end is down. */
  down(devices: Pick<DeviceSnapshot, 'device' | 'ports'>[]): Link[] {
    const downPorts = new Set(
      devices.flatMap(({ device, ports }) =>
        ports.flatMap((port) => (isUp(port) ? [] : keyOf({ node: device.id, port: port.portNo }))),
      ),
    );
    return [...this.#bySource.values()].filter(
      ({ source, destination }) => downPorts.has(keyOf(source)) || downPorts.has(keyOf(destination)),
    );
  }

  #forget(end: PortRef): void {
    const former = this.#bySource.get(keyOf(end));
    for (const port of former ? [former.source, former.destination] : []) this.#bySource.delete(keyOf(port));
  }
}
