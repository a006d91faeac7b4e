import { hash } from 'node:crypto';
import type { OperationalEvent } from '@weir/datastore';
import {
  buildPath,
  container,
  type Data,
  DocumentStream,
  enumeration,
  type Format,
  formatPath,
  LazyList,
  list,
  member,
  NODES,
  type Path,
  parseReference,
  qualifiedMember,
  reference,
  type Scalar,
  type Syntax,
  syntaxOf,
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
import { envelope } from './envelope.ts';
import { networkChanges } from './network-changes.ts';

/** An event whose data would be longer is sent without it. */
export const MAX_EVENT_LENGTH = 4 * 1024 * 1024;

const LEVELS = { BASE: 0, ONE: 1, SUBTREE: Number.POSITIVE_INFINITY };
const OPERATIONS = ['created', 'updated', 'deleted'] as const;

type Operation = (typeof OPERATIONS)[number];

interface Change {
  path: Path;
  operation: Operation;
  /** A list entry comes bare. */
  value?: Value;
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
  readonly #levels: number;
  readonly #format: Format;
  readonly #syntax: Syntax;
  /** A digest of the operational data at `path`, for changes that are only reported of something above it. */
  #seen: string | undefined;

  constructor(services: Services, subject: DataChanges, format: Format) {
    this.path = parseReference(subject.path);
    this.#services = services;
    this.#levels = LEVELS[subject.scope];
    this.#format = format;
    this.#syntax = { ...syntaxOf(format), document: ['', ''] };
  }

  async render(event: HubEvent): Promise<StreamFrame[]> {
    const changes: (Change | undefined)[] = [];
    if (event.type === 'config-changed') changes.push(await this.#configChange(event));
    else {
      for (const change of changesIn(this.path[0].member.key, event as OperationalEvent)) {
        changes.push(await this.#operationalChange(event as OperationalEvent, change));
      }
    }
    const frames: StreamFrame[] = [];
    for (const change of changes.filter((each) => each !== undefined)) {
      const text = (await this.#write(change)) ?? (await this.#write({ ...change, value: undefined }));
      frames.push({ data: envelope(this.#format, event.time, text as string) });
    }
    return frames;
  }

  /** Notes the operational data at the path, and says how it differs from last time. */
  async look(): Promise<Operation | undefined> {
    const before = this.#seen;
    const value = await this.#read(this.path, true);
    const text = value === undefined ? undefined : await this.#write({ path: this.path, operation: 'updated', value });
    // Data too large to digest counts as changed each time.
    this.#seen = value === undefined ? undefined : hash('sha256', text ?? `${before}`);
    return before === this.#seen ? undefined : operationOf(before, this.#seen);
  }

  #inScope(path: Path): boolean {
    return overlap(this.path, path) && path.length - this.path.length <= this.#levels;
  }

  async #configChange({ change }: ConfigEvent): Promise<Change | undefined> {
    const path = pathOf(change);
    const inside = this.path.slice(path.length);
    if (!this.#inScope(path)) return undefined;
    const [before, after] = await Promise.all(
      [change.before, change.after].map((document) =>
        document === null ? undefined : descend(dataOf(change, document), inside),
      ),
    );
    if (JSON.stringify(before) === JSON.stringify(after)) return undefined;
    return { path: [...path, ...inside], operation: operationOf(before, after), value: after };
  }

  async #operationalChange(event: OperationalEvent, change: Change): Promise<Change | undefined> {
    if (!this.#inScope(change.path)) return undefined;
    if (change.path.length < this.path.length) {
      const operation = await this.look();
      return operation && { path: this.path, operation, value: await this.#read(this.path, true) };
    }
    if (change.operation === 'deleted' || change.value) return change;
    return { ...change, value: await this.#read(change.path, event.type === 'statistics' && event.flowsChanged) };
  }

  #read(path: Path, flows: boolean): Promise<Value | undefined> {
    return readTree(this.#services, path, { config: false, operational: true, flows: flows && showsFlows(path) });
  }

  async #write({ path, operation, value }: Change): Promise<string | undefined> {
    const top = qualifiedMember(path);
    const events = list(undefined, {
      path: reference,
      operation: enumeration([...OPERATIONS]),
      data: container({ [top.key]: top.shape }),
    });
    const notification = member('sal-remote:data-changed-notification', container({ 'data-change-event': events }));
    const whole = value !== undefined && path.at(-1)?.key !== undefined ? new LazyList([value as Data]) : value;
    const entry = { path: formatPath(path), operation, data: whole === undefined ? undefined : { [top.key]: whole } };
    let text = '';
    for await (const chunk of new DocumentStream(this.#syntax).chunks(notification, {
      'data-change-event': new LazyList([entry]),
    })) {
      text += chunk;
      if (text.length > MAX_EVENT_LENGTH) return undefined;
    }
    return text;
  }
}

const OPERATION_OF_EVENT: Record<string, Operation> = {
  'device-added': 'created',
  'device-removed': 'deleted',
  add: 'created',
  delete: 'deleted',
};

/** The change to a node or one of its ports, in a tree that lists them under these names. */
function deviceChange(event: OperationalEvent, above: [string, Scalar?][], ports: string): Change {
  const { node } = event as { node: string };
  const steps: [string, Scalar?][] = [...above, ['node', node]];
  if (event.type === 'port-changed') steps.push([ports, portId(node, event.port.portNo)]);
  const operation = OPERATION_OF_EVENT[event.type === 'port-changed' ? event.reason : event.type] ?? 'updated';
  return { path: buildPath(steps), operation };
}

function changesIn(tree: string, event: OperationalEvent): Change[] {
  if ('link' in event || 'host' in event) return networkChanges(event, tree);
  if (tree === NODES) return [deviceChange(event, [[NODES]], 'node-connector')];
  return [deviceChange(event, [[TOPOLOGY], ['topology', TOPOLOGY_ID]], 'termination-point')];
}

export async function dataChangeStream(
  services: Services,
  subject: DataChanges,
  format: Format,
): Promise<StreamOptions> {
  const stream = new ChangeStream(services, subject, format);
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
  if (subject.datastore === 'OPERATIONAL' && path.length > 2) await stream.look();
  return { filter, render: (event) => stream.render(event) };
}
