import { datapathLiteral, didYouMean } from '@weir/model/text';

// Devices and ports as people name them: `s1`, `s1-eth2`. The command line loads this file too, so it imports little.

const MAX_DATAPATH_ID = 2n ** 64n - 1n;
const LOCAL_PORT = 0xfffffffe;
const LISTED_CANDIDATES = 5;

/** The part of a connected switch that its names come from. A node of `GET /api/topology` is one. */
export interface NamedDevice {
  id: string;
  /** The datapath description. */
  description: string;
  ports: { number: number; name: string }[];
}

/** A name that stands for nothing, or for several things. */
export class NameError extends Error {
  override readonly name = 'NameError';
}

/** Reads `openflow:26`, `26`, `0x1a`, or the sixteen hex digits that Open vSwitch prints. Undefined for a name. */
export function numberedDevice(text: string): string | undefined {
  const literal = datapathLiteral(text);
  const isValid = /^(\d{1,32}|0x[0-9a-f]{1,32})$/i.test(literal) && BigInt(literal) <= MAX_DATAPATH_ID;
  return isValid ? `openflow:${BigInt(literal)}` : undefined;
}

/** What a switch is called, the most familiar first: by Mininet's port names, its description, or its bridge. */
export function namesOf({ description, ports }: NamedDevice): string[] {
  const prefixes = new Set(ports.flatMap(({ name }) => /^(.+)-eth\d+$/.exec(name)?.[1] ?? []));
  const names = [
    prefixes.size === 1 ? [...prefixes][0] : '',
    // Open vSwitch says "None" until a description is set.
    /^\S+$/.test(description) && description !== 'None' ? description : '',
    ports.find(({ number }) => number === LOCAL_PORT)?.name ?? '',
  ];
  return [...new Set(names.filter((name) => name !== '' && numberedDevice(name) === undefined))];
}

/** Those that bear the name exactly or, if none does, in another case. */
function bearers<Item>(items: Item[], names: (item: Item) => string[], name: string): Item[] {
  const exact = items.filter((item) => names(item).includes(name));
  const lower = name.toLowerCase();
  return exact.length > 0 ? exact : items.filter((item) => names(item).some((each) => each.toLowerCase() === lower));
}

function ambiguous(name: string, candidates: string[]): NameError {
  const more = candidates.length - LISTED_CANDIDATES;
  const listed = candidates.slice(0, LISTED_CANDIDATES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  return new NameError(`${JSON.stringify(name)} is ambiguous: it names ${listed}. Give one of these instead`);
}

/** Looks names up among the connected switches. Every method throws a `NameError` rather than guess. */
export class Names {
  readonly #devices: NamedDevice[];

  constructor(devices: NamedDevice[]) {
    this.#devices = devices;
  }

  /** The id of a device given by name or by number. One given by number need not be connected. */
  device(text: string): string {
    const numbered = numberedDevice(text);
    if (numbered !== undefined) return numbered;
    const name = text.trim();
    const ids = bearers(this.#devices, namesOf, name).map(({ id }) => id);
    if (ids.length === 1) return ids[0];
    if (ids.length > 1) throw ambiguous(name, ids);
    const hint = didYouMean(name, this.#devices.flatMap(namesOf)) || '; give its name, or an id such as openflow:1';
    throw new NameError(`no connected switch is called ${JSON.stringify(name)}${hint}`);
  }

  /** Reads `s1-eth2`, `s1:2`, `br0:eth0`, `s1:LOCAL` or `openflow:1:2`; given `node`, also a bare number or `LOCAL`. */
  port(text: string, node?: string): { node: string; port: number } {
    const name = text.trim();
    if (node !== undefined && /^local$/i.test(name)) return { node, port: LOCAL_PORT };
    if (node !== undefined && /^\d+$/.test(name) && Number(name) < 2 ** 32) return { node, port: Number(name) };
    const ports = this.#devices
      .filter(({ id }) => id === (node ?? id))
      .flatMap(({ id, ports }) => ports.map((port) => ({ node: id, ...port })));
    const found = bearers(ports, (port) => [port.name], name);
    if (found.length === 1) return { node: found[0].node, port: found[0].number };
    if (found.length > 1) {
      throw ambiguous(
        name,
        found.map((port) => `${port.node}:${port.number}`),
      );
    }

    const [, device, rest] = /^(?!openflow:[^:]*$)(.+):([^:]+)$/i.exec(name) ?? [];
    if (device !== undefined) {
      const owner = this.device(device);
      if (owner !== (node ?? owner))
        throw new NameError(`${JSON.stringify(name)} is a port of ${owner}, not of ${node}`);
      return this.port(rest, owner);
    }
    const elsewhere = this.#devices.find((other) => other.ports.some((port) => port.name === name));
    if (elsewhere) throw new NameError(`${JSON.stringify(name)} is a port of ${elsewhere.id}, not of ${node}`);
    const known = ports.map((port) => port.name);
    const hint = didYouMean(name, known) || (node === undefined ? '; give its name, or DEVICE:NUMBER' : '');
    throw new NameError(`${node ? `${node} has no` : 'no connected switch has a'} port ${JSON.stringify(name)}${hint}`);
  }

  /** What to call a device in output: a name that leads back to it alone, or else its id. */
  deviceLabel(id: string): string {
    const device = this.#devices.find((each) => each.id === id);
    const isUnique = (name: string): boolean => bearers(this.#devices, namesOf, name).length === 1;
    return (device && namesOf(device).find(isUnique)) ?? id;
  }

  /** What to call a port in output: a name that no other switch uses, or else `DEVICE:NUMBER`. */
  portLabel(node: string, port: number): string {
    const name = this.#devices.find(({ id }) => id === node)?.ports.find(({ number }) => number === port)?.name;
    const isShared = this.#devices.some(({ id, ports }) => id !== node && ports.some((each) => each.name === name));
    return name && !isShared ? name : `${this.deviceLabel(node)}:${port === LOCAL_PORT ? 'LOCAL' : port}`;
  }
}
