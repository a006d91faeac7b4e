import {
  flowFilter,
  flowMod,
  formatFlow,
  formatGroup,
  GROUP,
  type Message,
  type MessageBody,
  NotationError,
  PORT,
  PORT_CONFIG,
  PORT_STATE,
  type Port,
  parseFlow,
  parseGroup,
  parseMatch,
  TABLE,
  TRAITS,
  type Version,
} from '@weir/openflow';
import {
  type Hop,
  isGivenUp,
  type Network,
  packetOf,
  ruleOf,
  SwitchTables,
  Topology,
  type Walk,
  walk,
} from '@weir/pipeline';
import { type Ovs, seededRandom, startOvs, until } from '@weir/testkit';
import { EDGE_PORTS, PATCH_PORTS, RandomPipeline } from './random-pipeline.ts';
import { ControlSocket, ManagementSocket, SwitchEnded } from './sockets.ts';

const BRIDGES = { a: '1.3', b: '1.3', c: '1.0' } as const;
/** A line of three with its first cable doubled. */
const CABLES = [
  ['a', 4, 'b', 4],
  ['a', 5, 'b', 5],
  ['b', 6, 'c', 4],
] as const;
/** The port of the second cable, which is mostly shut, since the trace of a loop runs to megabytes. */
const SPARE_CABLE = 5;
const PACKETS_PER_PIPELINE = 3;
const VERSION_OF: Record<'1.0' | '1.3', Version> = { '1.0': 1, '1.3': 4 };

export interface Tally {
  pipelines: number;
  /** Packets whose exits were compared. */
  compared: number;
  /** Of those: how many leave the network, how many cross a link, and how many go round for ever. */
  leaving: number;
  crossing: number;
  looping: number;
  /** Packets that `ofproto/trace` gives no full answer for: past the last MPLS label, or in a loop through `ct`. */
  unanswered: number;
  /** Further pipelines, on which Open vSwitch itself aborted. */
  crashes: number;
  /** For each packet that differs: the seed, the tables and both answers. */
  differences: string[];
}

async function build(ovs: Ovs): Promise<void> {
  for (const [name, version] of Object.entries(BRIDGES))
    await ovs.addBridge({ name, version, ports: EDGE_PORTS.length });
  const end = (bridge: string, port: number, peer: string): string[] => [
    ...['--', 'add-port', bridge, `${bridge}${port}`, '--', 'set', 'Interface', `${bridge}${port}`],
    ...['type=patch', `options:peer=${peer}`, `ofport_request=${port}`],
  ];
  await ovs.vsctl(...CABLES.flatMap(([a, p, b, q]) => [...end(a, p, `${b}${q}`), ...end(b, q, `${a}${p}`)]));
}

/** The OpenFlow port behind each datapath port number. */
function datapathPorts(listing: string): Map<string, string> {
  const ports = new Map<string, string>();
  let bridge = '';
  for (const line of listing.split('\n')) {
    bridge = /^ {2}(\w+):$/.exec(line)?.[1] ?? bridge;
    const [, openflow, datapath] = /^ {4}\S+ (\d+)\/(\d+):/.exec(line) ?? [];
    if (datapath) ports.set(datapath, `${bridge}:${openflow === '65534' ? PORT.LOCAL : openflow}`);
  }
  return ports;
}

function portsIn(replies: Message[]): Port[] {
  return replies.flatMap((reply) => {
    if (reply.type === 'featuresReply') return reply.ports;
    return reply.type === 'multipartReply' && reply.kind === 'portDescription' ? reply.entries : [];
  });
}

/** A few random entries have an action that does not suit their match, which Open vSwitch would refuse too. */
function unlessInconsistent<Entry>(parse: () => Entry): Entry[] {
  try {
    return [parse()];
  } catch (error) {
    if (error instanceof NotationError && / needs /.test(error.problem)) return [];
    throw error;
  }
}

interface Bridge {
  name: string;
  version: Version;
  socket: ManagementSocket;
  /** As they were last read. */
  ports: Port[];
}

function portRequest(version: Version): MessageBody {
  return TRAITS[version].portDump ? { type: 'multipartRequest', kind: 'portDescription' } : { type: 'featuresRequest' };
}

function randomPortMods({ version, ports }: Bridge, random: RandomPipeline): MessageBody[] {
  const settings: number[] = TRAITS[version].portDump
    ? [PORT_CONFIG.NO_FWD]
    : [PORT_CONFIG.NO_FWD, PORT_CONFIG.NO_FLOOD];
  // After a `ct` on a further bridge, `ofproto/trace` takes the settings of the ingress port from the first bridge.
  if (!random.usesConntrack) settings.push(PORT_CONFIG.NO_RECV);
  return ports
    .toSorted((a, b) => a.portNo - b.portNo)
    .flatMap(({ portNo, hwAddr, config: old }): MessageBody[] => {
      // The first port stays up, so that a packet can always come in.
      const isDown = EDGE_PORTS.indexOf(portNo) > 0 && random.chance(0.2);
      const isRestricted = PATCH_PORTS.includes(portNo) && random.chance(portNo === SPARE_CABLE ? 0.8 : 0.05);
      const config = isDown ? PORT_CONFIG.PORT_DOWN : isRestricted ? random.pick(settings) : 0;
      return config === old ? [] : [{ type: 'portMod', portNo, hwAddr, config, mask: config | old, advertise: 0 }];
    });
}

/** Gives a bridge new tables and port settings, and reads back what it has made of them. */
async function program(bridge: Bridge, random: RandomPipeline, firstGroup: number): Promise<SwitchTables> {
  const { version, socket } = bridge;
  const hasGroups = TRAITS[version].groups;
  const groups = hasGroups
    ? random.groups(firstGroup).flatMap((text) => unlessInconsistent(() => parseGroup(text)))
    : [];
  const flows = (hasGroups ? random.flows() : random.oldFlows()).flatMap((text) =>
    unlessInconsistent(() => parseFlow(text, { version })),
  );
  const withGroups = (message: MessageBody): MessageBody[] => (hasGroups ? [message] : []);
  const replies = await socket.exchange([
    ...randomPortMods(bridge, random),
    flowMod('delete', { tableId: hasGroups ? TABLE.ALL : 0 }),
    ...withGroups({ type: 'groupMod', command: 'delete', groupId: GROUP.ALL, groupType: 'all', buckets: [] }),
    ...groups.map((group): MessageBody => ({ type: 'groupMod', command: 'add', ...group })),
    ...flows.map((flow) => flowMod('add', flow)),
    ...withGroups({ type: 'multipartRequest', kind: 'groupDescription' }),
    { type: 'multipartRequest', kind: 'flow', ...flowFilter() },
  ]);

  // A port's link follows its setting a moment later.
  const hasSettled = ({ config, state }: Port): boolean =>
    !(config & PORT_CONFIG.PORT_DOWN) === !(state & PORT_STATE.LINK_DOWN);
  const readPorts = async (): Promise<boolean> => {
    bridge.ports = portsIn(await socket.exchange([portRequest(version)]));
    return bridge.ports.every(hasSettled);
  };
  await until(readPorts, 'the ports', { interval: 1 });

  const dumps = replies.filter((reply) => reply.type === 'multipartReply');
  return new SwitchTables(
    {
      version,
      isOpenVswitch: true,
      ports: bridge.ports,
      groups: dumps.flatMap((dump) => (dump.kind === 'groupDescription' ? dump.entries : [])),
    },
    dumps
      .flatMap((dump) => (dump.kind === 'flow' ? dump.entries : []))
      .map((flow, index) => ruleOf(String(index), flow, version)),
  );
}

/** The bucket that Open vSwitch says it took in each group. */
function bucketsTaken(trace: string): Map<number, number> {
  const found = trace.matchAll(/group:(\d+)\n(?: +-> (?!using).*\n)* +-> using bucket (\d+)/g);
  return new Map(Array.from(found, ([, group, bucket]) => [Number(group), Number(bucket)]));
}

/** Every copy that leaves, on the branches that take these buckets; undefined if some copy goes round for ever. */
function exitsFrom(hop: Hop, buckets: Map<number, number>, path: Hop[] = []): string[] | undefined {
  if (path.includes(hop) || hop.stop?.type === 'limit') return undefined;
  if (hop.stop) return [];
  const branch = hop.branches.find(({ events }) =>
    events.every(
      (event) => event.type !== 'bucket' || (buckets.get(event.group.groupId) ?? event.index) === event.index,
    ),
  );
  if (!branch) return ['no branch takes the buckets that Open vSwitch took'];
  if (branch.events.some(isGivenUp)) return undefined;
  const exits: string[] = [];
  for (const { from, next } of branch.departures) {
    const further = next.length === 0 ? [`${from.node}:${from.port}`] : exitsFrom(next[0], buckets, [...path, hop]);
    if (!further) return undefined;
    exits.push(...further);
  }
  return exits;
}

/** The ports in a list of datapath actions: the bare numbers outside all brackets but those of `clone`. */
function outputsIn(actions: string): string[] {
  let flat = actions;
  for (let before = ''; before !== flat; ) {
    before = flat;
    flat = flat.replace(/(\w*)\(([^()]*)\)/g, (_, name, inner) => (name === 'clone' ? inner : ''));
  }
  return flat.split(',').filter((action) => /^\d+$/.test(action));
}

function describe(switches: Map<string, SwitchTables>): string {
  const lines = [...switches].flatMap(([name, tables]) =>
    [
      ...Array.from(tables.ports(), ({ portNo, config }) => (config ? `port ${portNo} config=${config}` : [])).flat(),
      ...Array.from(tables.groups.values(), formatGroup),
      ...tables.rules.map(({ flow }) => formatFlow(flow)),
    ].map((line) => `${name}: ${line}`),
  );
  return lines.join('\n');
}

/** What `ofproto/trace` says: the exits, that the packet loops, or nothing if it stops half-way. */
function answerIn(trace: string, ports: Map<string, string>, isUp: (port: string) => boolean): string | undefined {
  if (/over max translation depth|over 4096 resubmit|over 64 kB of actions/.test(trace)) return 'loop';
  const lists = Array.from(trace.matchAll(/^Datapath actions: (.*)$/gm), ([, actions]) => actions);
  const pauses = lists.join().match(/recirc\(/g)?.length ?? 0;
  if (pauses !== lists.length - 1 || trace.includes('Translation failed')) return undefined;
  // Open vSwitch leaves it to the datapath to find that a port is down.
  const exits = lists.flatMap(outputsIn).map((port) => ports.get(port) ?? port);
  return exits.filter(isUp).sort().join(' ');
}

/** `ofproto/trace` starts afresh after each `ct`, and would follow such a packet for ever. */
function loopsThroughConntrack({ hops, loop }: Walk): boolean {
  const events = hops.flatMap(({ branches }) => branches.flatMap((branch) => branch.events));
  const loops = loop !== undefined || events.some(isGivenUp);
  return loops && events.some(({ rule }) => rule && formatFlow(rule.flow).includes('ct('));
}

function ownAnswer(walked: Walk, trace: string): string {
  const exits = exitsFrom(walked.hops[0], bucketsTaken(trace));
  const listed = new Set(walked.exits.map(({ from }) => `${from.node}:${from.port}`));
  const isListed =
    exits?.every((exit) => listed.has(exit)) && (walked.hasBranches || listed.size === new Set(exits).size);
  return exits ? `${exits.sort().join(' ')}${isListed ? '' : ` (but the walk lists ${[...listed]})`}` : 'loop';
}

const TOPOLOGY = new Topology({
  links: [],
  patches: CABLES.map(([a, p, b, q]) => [
    { node: a, port: p },
    { node: b, port: q },
  ]),
});

/** The three bridges, with the ways to talk to them. */
interface Bridges extends AsyncDisposable {
  control: ControlSocket;
  ports: Map<string, string>;
  all: Bridge[];
}

async function startBridges(): Promise<Bridges> {
  await using cleanup = new AsyncDisposableStack();
  const ovs = cleanup.adopt(await startOvs(), (started) => started.stop());
  await build(ovs);
  const control = cleanup.use(new ControlSocket(ovs));
  await control.call('vlog/set', 'off');
  const ports = datapathPorts(await control.call('dpif/show'));
  const all: Bridge[] = [];
  for (const [name, text] of Object.entries(BRIDGES)) {
    const version = VERSION_OF[text];
    const socket = cleanup.use(new ManagementSocket(ovs, name, version));
    all.push({ name, version, socket, ports: portsIn(await socket.exchange([portRequest(version)])) });
  }
  const kept = cleanup.move();
  return { control, ports, all, [Symbol.asyncDispose]: () => kept.disposeAsync() };
}

async function comparePipeline({ control, ports, all }: Bridges, seed: number, tally: Tally): Promise<void> {
  const random = new RandomPipeline(seededRandom(seed));
  const programmed = await Promise.all(all.map((bridge, index) => program(bridge, random, 10 * index + 1)));
  const switches = new Map(all.map(({ name }, index) => [name, programmed[index]]));
  const network: Network = { topology: TOPOLOGY, switches, assumptions: { controller: 'drop', normal: 'drop' } };
  const isUp = (exit: string): boolean => {
    const [node, port] = exit.split(':');
    return !((switches.get(node)?.port(Number(port))?.config ?? 0) & PORT_CONFIG.PORT_DOWN);
  };

  for (let sent = 0; sent < PACKETS_PER_PIPELINE; ) {
    const [node, packet] = [random.pick(['a', 'b', 'b', 'c']), random.packet()];
    const state = packetOf(parseMatch(packet));
    if (!isUp(`${node}:${state.inPort}`)) continue;
    sent++;
    const walked = walk(network, node, state);
    const flow = `${packet},dp_hash=${1 + random.upTo(0xffff)}`;
    const trace = loopsThroughConntrack(walked) ? '' : await control.call('ofproto/trace', node, flow);
    const theirs = answerIn(trace, ports, isUp);
    if (theirs === undefined) {
      tally.unanswered++;
      continue;
    }
    const ours = ownAnswer(walked, trace);
    tally.compared++;
    tally.looping += Number(theirs === 'loop');
    tally.leaving += Number(theirs !== 'loop' && theirs !== '');
    tally.crossing += Number(walked.hops.length > 1);
    if (ours === theirs) continue;
    const heading = `Seed ${seed}, on ${node}: ${packet}\nWeir: ${ours.slice(0, 200)}\nOpen vSwitch: ${theirs.slice(0, 200)}`;
    tally.differences.push([heading, describe(switches), trace.slice(0, 20_000)].join('\n\n'));
  }
}

/** Sends packets through random pipelines on three patched bridges, by Weir's model and by `ofproto/trace`. */
export async function compareWithOpenVswitch(
  firstSeed: number,
  pipelines: number,
  onProgress?: (tally: Tally) => void,
): Promise<Tally> {
  const tally: Tally = {
    pipelines: 0,
    compared: 0,
    leaving: 0,
    crossing: 0,
    looping: 0,
    unanswered: 0,
    crashes: 0,
    differences: [],
  };
  for (let seed = firstSeed; tally.pipelines < pipelines; ) {
    await using bridges = await startBridges();
    try {
      while (tally.pipelines < pipelines) {
        await comparePipeline(bridges, seed++, tally);
        tally.pipelines++;
        onProgress?.(tally);
      }
    } catch (error) {
      if (!(error instanceof SwitchEnded) || ++tally.crashes > 1 + pipelines / 100) throw error;
    }
  }
  return tally;
}
