import { seededRandom } from '@weir/testkit/switch';

type Data = Record<string, unknown>;

/** One flow, in OpenDaylight's model and in ovs-ofctl's notation. */
export interface VariedFlow {
  data: Data;
  text: string;
}

/** A match field or an action in both forms. */
type Part = [data: Data, text: string];

/**
 * A table as people's tables are: each flow has its own address, cookie and priority, any of five further match fields,
 * and one to three actions. The members of every object are in random order. The same seed gives the same table.
 */
export function variedFlows(count: number, seed = 1): VariedFlow[] {
  const random = seededRandom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const maybe = <T>(make: () => T): T | undefined => (random() < 0.5 ? make() : undefined);
  const mac = (): string =>
    ['02', ...Array.from({ length: 5 }, () => below(256).toString(16).padStart(2, '0'))].join(':');

  function shuffled(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(shuffled);
    if (typeof value !== 'object' || value === null) return value;
    const members = Object.entries(value).map(([name, member]) => ({ name, member, rank: random() }));
    return Object.fromEntries(
      members.sort((a, b) => a.rank - b.rank).map(({ name, member }) => [name, shuffled(member)]),
    );
  }

  function matchOf(index: number): Part {
    const destination = `10.${(index >> 16) & 255}.${(index >> 8) & 255}.${index & 255}/32`;
    const inPort = maybe(() => 1 + below(4));
    const [ethSrc, ethDst] = [maybe(mac), maybe(mac)];
    const source = maybe(() => `172.${16 + below(16)}.${below(256)}.0/24`);
    const tcpPort = maybe(() => 1 + below(65_535));
    const data = {
      'in-port': inPort && String(inPort),
      'ethernet-match': {
        'ethernet-type': { type: 0x0800 },
        'ethernet-source': ethSrc && { address: ethSrc },
        'ethernet-destination': ethDst && { address: ethDst },
      },
      'ipv4-source': source,
      'ipv4-destination': destination,
      'ip-match': tcpPort && { 'ip-protocol': 6 },
      'tcp-destination-port': tcpPort,
    };
    const fields = {
      in_port: inPort,
      dl_src: ethSrc,
      dl_dst: ethDst,
      nw_src: source,
      nw_dst: destination,
      tp_dst: tcpPort,
    };
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    return [data, [tcpPort ? 'tcp' : 'ip', ...given.map((field) => field.join('='))].join(',')];
  }

  function actions(): Part[] {
    const [address, port] = [mac(), 5 + below(44)];
    const setDestination = { 'set-field': { 'ethernet-match': { 'ethernet-destination': { address } } } };
    return [
      maybe((): Part => [setDestination, `set_field:${address}->eth_dst`]),
      maybe((): Part => [{ 'dec-nw-ttl': {} }, 'dec_ttl']),
      [{ 'output-action': { 'output-node-connector': String(port) } }, `output:${port}`] as Part,
    ].filter((action) => action !== undefined);
  }

  return Array.from({ length: count }, (_, index) => {
    const [priority, cookie] = [1 + below(60_000), 1 + below(2 ** 32)];
    const [match, matchText] = matchOf(index);
    const list = actions();
    const action = list.map(([data], order) => ({ order, ...data }));
    const instructions = { instruction: [{ order: 0, 'apply-actions': { action } }] };
    return {
      data: shuffled({ id: `flow-${index}`, table_id: 0, priority, cookie, match, instructions }) as Data,
      text: `table=0,cookie=${cookie},priority=${priority},${matchText},actions=${list.map(([, text]) => text).join(',')}`,
    };
  });
}

/** Data whose text needs no escapes, as XML elements. */
export function asXml(name: string, value: unknown): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((each) => asXml(name, each)).join('');
  const members = typeof value === 'object' ? Object.entries(value as Data) : undefined;
  return `<${name}>${members?.map((member) => asXml(...member)).join('') ?? value}</${name}>`;
}
