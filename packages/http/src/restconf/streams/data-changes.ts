import { hash } from 'node:crypto';
import type { OperationalEvent } from '@weir/datastore';
import {
  buildPath,
  type Format,
  NODES,
  type Path,
  parseReference,
  type Scalar,
  TOPOLOGY,
  type Value,
} from '@weir/model';
import { portId } from '@weir/model/compile';
import { HOST_EVENTS } from '../../common/network-events.ts';
import type {
  ConfigEvent,
  EventFilter,
  HubEvent,
  Services,
  StreamFrame,
  StreamOptions,
} from '../../common/services.ts';
import { dataOf, locate, pathOf, scopeOf } from '../../config/storage.ts';
import { showsFlows } from '../read/get.ts';
import { TOPOLOGY_ID } from '../read/topology.ts';
import { descend, readTree } from '../read/tree.ts';
import type { DataChanges } from '../stream-registry.ts';
import { materialize, writeChanges } from './change-text.ts';
import { envelope } from './envelope.ts';
import { compareLeaves, type DataChange, type Leaves, leavesOf, type Operation, swapLeaves } from './leaves.ts';
import { networkChanges } from './network-changes.ts';

const LEVELS = { BASE: 0, ONE: 1, SUBTREE: Number.POSITIVE_INFINITY };

/** What a reader wants to be told of a change. */
export interface Detail {
  /** The subscribed path with all below it, each entry that changed, each leaf of those, or each leaf that changed. */
  unit: 'subtree' | 'entries' | 'leaves' | 'changed-leaves';
  skipData: boolean;
}

/** Whether one path leads to the other. A list without a key stands for each of its entries. */
function overlap(a: Path, b: Path): boolean {
  return a.every(
    (step, at) => at >= b.length || (step.member === b[at].member && (step.key ?? b[at].key) === b[at].key),
  );
}

function operationOf(before: unknown, after: unknown): Operation {
  if (before === undefined) return 'created';
  return after === undefined ? 'deleted' : 'updated';
}

/** Turns events into one reader's `data-changed-notification`s. */
class ChangeStream {
  readonly path: Path;
  readonly #services: Services;
  readonly #isConfig: boolean;
  readonly #levels: number;
  readonly #format: Format;
  readonly #detail: Detail;
  readonly #byLeaf: boolean;
  /** A digest of the data at `path`, for changes that are not reported of just that. */
  #digest: string | undefined;
  /** The config revision of the latest event for which the subtree was read. */
  #revision: number | undefined;
  /** The operational leaves as they were last reported. Config events bring their own earlier state. */
  readonly #leaves: Leaves = new Map();

  constructor(services: Services, subject: DataChanges, format: Format, detail: Detail) {
    this.path = parseReference(subject.path);
    this.#services = services;
    this.#isConfig = subject.datastore === 'CONFIGURATION';
    this.#levels = LEVELS[subject.scope];
    this.#format = format;
    this.#detail = detail;
    this.#byLeaf = detail.unit.endsWith('leaves');
  }

  /** Notes the state that the first change will be compared with. */
  async start(): Promise<void> {
    if (this.#detail.unit === 'subtree' || (!this.#isConfig && this.path.length > 2)) await this.#subtreeChange();
    if (this.#byLeaf && !this.#isConfig) {
      swapLeaves(this.#leaves, this.path, await leavesOf(this.path, await this.#read(this.path, true)));
    }
  }

  async render(event: HubEvent): Promise<StreamFrame[]> {
    const frames: StreamFrame[] = [];
    for await (const changes of this.#notifications(event)) {
      if (changes.length === 0) continue;
      const bare = changes.map(({ path, operation }) => ({ path, operation }));
      const text =
        (await writeChanges(this.#format, this.#detail.skipData ? bare : changes)) ??
        (await writeChanges(this.#format, bare.length === 1 ? bare : [{ path: this.path, operation: 'updated' }]));
      frames.push({ data: envelope(this.#format, event.time, text as string) });
    }
    return frames;
  }

  /** The changes that each notification lists. */
  async *#notifications(event: HubEvent): AsyncGenerator<DataChange[]> {
    if (this.#detail.unit === 'subtree') {
      if (event.type === 'config-changed' && event.revision === this.#revision) return;
      if (event.type === 'config-changed') this.#revision = event.revision;
      yield await this.#subtreeChange();
    } else if (event.type === 'config-changed') yield await this.#configChanges(event);
    else {
      for (const given of changesIn(this.path[0].member.key, event as OperationalEvent)) {
        for (const change of await this.#operationalChange(event as OperationalEvent, given)) {
          const after = this.#byLeaf ? await leavesOf(change.path, change.value) : undefined;
          yield this.#byLeaf
            ? this.#leafChanges(change, swapLeaves(this.#leaves, change.path, after), after)
            : [change];
        }
      }
    }
  }

  /** Notes the data at the path, and gives it if it differs from last time. What is noted must be what is sent. */
  async #subtreeChange(): Promise<DataChange[]> {
    const { path } = this;
    const before = this.#digest;
    const read = await this.#read(path, true);
    const whole = read === undefined ? undefined : await materialize(path, read);
    // Data too large to digest counts as changed each time.
    this.#digest = read === undefined ? undefined : hash('sha256', whole?.json ?? `${before}`);
    if (before === this.#digest) return [];
    const value = read === undefined ? undefined : (whole?.value ?? (await this.#read(path, true)));
    return [{ path, operation: operationOf(before, this.#digest), value }];
  }

  #inScope(path: Path): boolean {
    return overlap(this.path, path) && path.length - this.path.length <= this.#levels;
  }

  async #configChanges({ change }: ConfigEvent): Promise<DataChange[]> {
    const entry = pathOf(change);
    const inside = this.path.slice(entry.length);
    if (!this.#inScope(entry)) return [];
    const [before, after] = await Promise.all(
      [change.before, change.after].map((document) =>
        document === null ? undefined : descend(dataOf(change, document), inside),
      ),
    );
    if (JSON.stringify(before) === JSON.stringify(after)) return [];
    const path = [...entry, ...inside];
    const whole = { path, operation: operationOf(before, after), value: after };
    return this.#byLeaf ? this.#leafChanges(whole, await leavesOf(path, before), await leavesOf(path, after)) : [whole];
  }

  /** A change with too many leaves, or a removal of unknown ones, is reported as a whole and without data. */
  #leafChanges({ path, operation }: DataChange, before: Leaves | undefined, after: Leaves | undefined): DataChange[] {
    if (!before || !after || before.size + after.size === 0) return [{ path, operation }];
    return compareLeaves(before, after, this.#detail.unit === 'changed-leaves');
  }

  async #operationalChange(event: OperationalEvent, change: DataChange): Promise<DataChange[]> {
    if (!this.#inScope(change.path)) return [];
    if (change.path.length < this.path.length) return this.#subtreeChange();
    if (change.operation === 'deleted' || change.value) return [change];
    const withFlows = this.#byLeaf || (event.type === 'statistics' && event.flowsChanged);
    return [{ ...change, value: await this.#read(change.path, withFlows) }];
  }

  #read(path: Path, flows: boolean): Promise<Value | undefined> {
    const config = this.#isConfig;
    return readTree(this.#services, path, { config, operational: !config, flows: flows && showsFlows(path) });
  }
}

const OPERATION_OF_EVENT: Record<string, Operation> = {
  'device-added': 'created',
  'device-removed': 'deleted',
  add: 'created',
  delete: 'deleted',
};

/** The change to a node or one of its ports, in a tree that lists them under these names. */
function deviceChange(event: OperationalEvent, above: [string, Scalar?][], ports: string): DataChange {
  const { node } = event as { node: string };
  const steps: [string, Scalar?][] = [...above, ['node', node]];
  if (event.type === 'port-changed') steps.push([ports, portId(node, event.port.portNo)]);
  const operation = OPERATION_OF_EVENT[event.type === 'port-changed' ? event.reason : event.type] ?? 'updated';
  return { path: buildPath(steps), operation };
}

function changesIn(tree: string, event: OperationalEvent): DataChange[] {
  if ('link' in event || 'host' in event) return networkChanges(event, tree);
  if (tree === NODES) return [deviceChange(event, [[NODES]], 'node-connector')];
  return [deviceChange(event, [[TOPOLOGY], ['topology', TOPOLOGY_ID]], 'termination-point')];
}

export async function dataChangeStream(
  services: Services,
  subject: DataChanges,
  format: Format,
  detail: Detail = { unit: 'entries', skipData: false },
): Promise<StreamOptions> {
  const stream = new ChangeStream(services, subject, format, detail);
  const { path } = stream;
  const devices = ['device-added', 'device-removed', 'port-changed', ...HOST_EVENTS] as const;
  let filter: EventFilter = { types: [...devices, 'link-added', 'link-removed'] };
  if (path[0].member.key === NODES) {
    const { entry } = locate(path);
    filter =
      subject.datastore === 'CONFIGURATION'
        ? { types: ['config-changed'], scope: scopeOf(entry) }
        : { types: [...devices, 'statistics'], nodes: entry && [entry.node] };
  }
  await stream.start();
  return { filter, latestOnly: detail.unit === 'subtree', render: (event) => stream.render(event) };
}
