import type { DeviceSnapshot } from '@weir/datastore';
import { type DeviceControl, DeviceError } from '@weir/engine/control';
import { DecodeError, type Group, type Port, TRAITS, type Version } from '@weir/openflow';
import {
  type Assumptions,
  type Labels,
  type Network,
  type SwitchTables,
  Topology,
  type Unreadable,
  type Work,
} from '@weir/pipeline';
import { forDevices } from '../../common/fan-out.ts';
import type { Services } from '../../common/services.ts';
import type { Names } from '../names.ts';
import { namesAmong } from '../naming.ts';
import type { ApiContext } from '../route.ts';
import { readAssumptions } from './assumptions.ts';
import { DumpedTables } from './dumped-tables.ts';
import type { Job } from './jobs.ts';
import { Owners } from './owners.ts';

/** How many flows one request holds, decoded, at the most. */
const MAX_FLOWS_READ = 500_000;
const SWITCHES_AT_ONCE = 8;

type Device = Pick<DeviceSnapshot, 'device' | 'ports'>;

/** A switch that refuses a question is taken to have nothing to say to it. */
async function unlessRefused<Result>(call: Promise<Result>): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof DeviceError && error.refusal) return undefined;
    throw error;
  }
}

async function readPorts(control: DeviceControl, version: Version): Promise<Port[] | undefined> {
  const reply = await unlessRefused(
    control.request(
      TRAITS[version].portDump ? { type: 'multipartRequest', kind: 'portDescription' } : { type: 'featuresRequest' },
    ),
  );
  if (reply?.type === 'featuresReply') return reply.ports;
  return reply?.type === 'multipartReply' && reply.kind === 'portDescription' ? reply.entries : undefined;
}

async function readGroups(control: DeviceControl, version: Version): Promise<Group[]> {
  if (!TRAITS[version].groups) return [];
  const reply = await unlessRefused(control.request({ type: 'multipartRequest', kind: 'groupDescription' }));
  return reply?.type === 'multipartReply' && reply.kind === 'groupDescription' ? reply.entries : [];
}

/** Each name costs a search of all switches. */
function rememberedLabels(names: Names): Labels {
  const known = new Map<string, string>();
  return {
    deviceLabel: (node) => known.getOrInsertComputed(node, () => names.deviceLabel(node)),
    portLabel: (node, port) => known.getOrInsertComputed(`${node} ${port}`, () => names.portLabel(node, port)),
  };
}

/** The network as one request sees it: links and hosts as they are known, and switches as they are read afresh. */
export class NetworkReader implements Network {
  readonly switches = new Map<string, SwitchTables | Unreadable>();
  readonly topology: Topology;
  readonly assumptions: Assumptions;
  readonly names: Names;
  readonly owners: Owners;
  readonly devices: Map<string, Device>;
  flowCount = 0;
  readonly #services: Services;
  readonly #job: Job;

  static async open({ services }: ApiContext, job: Job, assume: string[] = []): Promise<NetworkReader> {
    const { inventory } = services;
    const [devices, links, hosts, tree, applications] = await Promise.all([
      inventory.devices(),
      inventory.links(),
      inventory.hosts(),
      inventory.spanningTree(),
      services.applications.list(),
    ]);
    const names = namesAmong(devices);
    const owners = new Owners(services.datastore.config, applications);
    const { tunnels, patches, ...given } = readAssumptions(assume, names);
    const topology = new Topology({
      links,
      tunnels,
      patches,
      hosts: hosts.map(({ mac, vlan, addresses, attachment }) => ({
        mac,
        vlan,
        addresses: addresses.map(({ ip }) => ip),
        at: attachment,
      })),
      blocked: tree.enforced ? tree.segments.flatMap(({ ports }) => ports.filter(({ blocked }) => blocked)) : [],
      labels: rememberedLabels(names),
    });
    const assumptions: Assumptions = { controller: owners.forwarding, normal: 'learning', ...given };
    return new NetworkReader(services, job, devices, { topology, assumptions, names, owners });
  }

  private constructor(
    services: Services,
    job: Job,
    devices: Device[],
    parts: Pick<NetworkReader, 'topology' | 'assumptions' | 'names' | 'owners'>,
  ) {
    this.#services = services;
    this.#job = job;
    this.devices = new Map(devices.map((view) => [view.device.id, view]));
    this.topology = parts.topology;
    this.assumptions = parts.assumptions;
    this.names = parts.names;
    this.owners = parts.owners;
  }

  /** Reads those of the switches that have not been read yet. They are listed in the order given. */
  async read(nodes: Iterable<string>): Promise<void> {
    const unread = [...new Set(nodes)].filter((node) => !this.switches.has(node));
    let done = 0;
    const readOne = async (node: string): Promise<SwitchTables | Unreadable> => {
      const tables = await this.#readSwitch(node);
      this.#job.progress = { stage: `Reading ${unread.length} switches`, done: ++done / unread.length };
      await this.#job.pause();
      return tables;
    };
    const results = await forDevices(unread, readOne, SWITCHES_AT_ONCE);
    for (const [index, node] of unread.entries()) this.switches.set(node, results[index]);
  }

  /** Every connected switch, and any other that a link or a host is known at. */
  readAll(): Promise<void> {
    return this.read([...this.devices.keys(), ...this.topology.nodes]);
  }

  /** A trace decodes flows on demand. Returns whether lookups have gone without some, and so must be made again. */
  async decodeMissed(): Promise<boolean> {
    const { switches } = this;
    const lacking = [...switches].flatMap(([node, tables]) =>
      tables instanceof DumpedTables && tables.hasMissed ? { node, tables } : [],
    );
    function* decodeAll(): Work<void> {
      for (const { node, tables } of lacking) {
        try {
          yield* tables.decodeMissed();
        } catch (error) {
          if (!(error instanceof DecodeError)) throw error;
          switches.set(node, { reason: error.message });
        }
      }
    }
    if (lacking.length > 0) await this.#job.inSlices(decodeAll());
    return lacking.length > 0;
  }

  async #readSwitch(node: string): Promise<SwitchTables | Unreadable> {
    const known = this.devices.get(node);
    if (!known) return { reason: 'it is not connected' };
    const { version, description } = known.device;
    const control = this.#services.device(node);
    try {
      const [flows, groups, ports] = await Promise.all([
        control.readFlows(),
        readGroups(control, version),
        readPorts(control, version),
      ]);
      if (this.flowCount + flows.ids.length > MAX_FLOWS_READ)
        return { reason: `one request reads at most ${MAX_FLOWS_READ} flows` };
      this.flowCount += flows.ids.length;
      const isOpenVswitch =
        /open vswitch/i.test(description?.hardware ?? '') || /^nicira/i.test(description?.manufacturer ?? '');
      const tables = new DumpedTables({ version, isOpenVswitch, groups, ports: ports ?? known.ports });
      return await this.#job.inSlices(tables.fill(flows, this.#job.kind === 'trace' ? 'on demand' : 'all'));
    } catch (error) {
      if (error instanceof DeviceError || error instanceof DecodeError) return { reason: error.message };
      throw error;
    }
  }
}
