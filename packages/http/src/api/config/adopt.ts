import type { Operation } from '@weir/datastore';
import { type DeviceControl, DeviceError, type SyncKind } from '@weir/engine/control';
import {
  type Flow,
  flowFilter,
  type Group,
  groupKey,
  instructionsKey,
  METER,
  type Meter,
  type MultipartReplyOf,
  meterKey,
  TRAITS,
  type Version,
} from '@weir/openflow';
import type { Services } from '../../common/services.ts';
import { derivedId, identityOf, idsByIdentity } from '../entries/flow-ids.ts';
import { type Compiled, compile, format } from '../entries/notation.ts';
import { keyOf, type Programmable } from '../entries/stored.ts';
import { forEachYielding } from '../entries/yielding.ts';
import { switchFacts } from '../reasons/examine.ts';
import type { SwitchFacts } from '../reasons/finding.ts';
import type { ApiContext } from '../route.ts';
import type { Api } from '../types.ts';
import { entryOf } from './notation-reader.ts';
import type { DeviceUpdate } from './update.ts';

/** The ids that the operational tree makes up for flows that nobody named. */
const MADE_UP_ID = '#UF$';
const EARLIER_WRITES_MS = 30_000;

/**
 * An entry that has been deleted from config looks foreign until it has left the switch. This waits for the deletions
 * so far, and gives the requirement that refuses the adoption if the device's config is written meanwhile.
 */
export async function awaitEarlierWrites(services: Services, node: string): Promise<Operation> {
  const { config } = services.datastore;
  const tag = await config.tag({ node });
  const unchanged: Operation = { op: 'require', scope: { node }, ...(tag ? { match: [tag] } : { noneMatch: '*' }) };
  const { revision } = await config.commit([unchanged]);
  const { settled } = await services.device(node).settle(revision, { entries: [] }, EARLIER_WRITES_MS);
  if (settled) return unchanged;
  throw new DeviceError('timeout', `earlier changes did not reach the switch within ${EARLIER_WRITES_MS} ms`);
}

async function readGroups(device: DeviceControl): Promise<Group[]> {
  const reply = await device.request({ type: 'multipartRequest', kind: 'groupDescription' });
  return (reply as MultipartReplyOf<'groupDescription'>).entries;
}

async function readMeters(device: DeviceControl): Promise<Meter[]> {
  const reply = await device.request({ type: 'multipartRequest', kind: 'meterConfig', meterId: METER.ALL });
  return (reply as MultipartReplyOf<'meterConfig'>).entries;
}

/** A switch without groups or meters refuses to list them. */
function noneIfRefused(error: unknown): never[] {
  if (error instanceof DeviceError && error.code === 'refused') return [];
  throw error;
}

/** Equal for two entries exactly when the synchronizer would send nothing to turn one into the other. */
function contentOf(compiled: Compiled, version: Version): string {
  if (compiled.kind === 'group') return groupKey(compiled.group);
  if (compiled.kind === 'meter') return meterKey(compiled.meter);
  const describe = (flow: Flow): string =>
    [
      identityOf(flow, version),
      flow.cookie,
      flow.idleTimeout,
      flow.hardTimeout,
      instructionsKey(flow.instructions, version),
    ].join();
  return compiled.flows.map(describe).join();
}

/** Gathers the entries to adopt, and says what is left out. */
class Adoption {
  readonly entries = new Map<string, Programmable>();
  readonly warnings: Api<'Warning'>[] = [];
  readonly #facts: SwitchFacts;

  constructor(facts: SwitchFacts) {
    this.#facts = facts;
  }

  /** Takes an entry only if config can hold it exactly: any other would be rewritten on the switch. */
  take(listed: Compiled, flowId?: string): void {
    const { node, version } = this.#facts;
    try {
      const entry = entryOf(
        node,
        listed.kind === 'flow' ? { kind: 'flow', flow: listed.flows[0] } : listed,
        version,
        flowId,
      );
      const again = compile(entry, version);
      if ('problem' in again) throw new Error(again.problem);
      if (contentOf(again, version) !== contentOf(listed, version)) throw new Error('config cannot hold it exactly');
      this.entries.set(keyOf(entry), entry);
    } catch (error) {
      this.leave(listed, (error as Error).message);
    }
  }

  leave(listed: Compiled, reason: string): void {
    this.warnings.push({ kind: listed.kind, message: `left out, because ${reason}: ${format(listed)}` });
  }

  tell(kind: SyncKind, amount: number, fact: string): void {
    if (amount > 0) this.warnings.unshift({ kind, message: `${kind}s ${fact}: ${amount}` });
  }
}

/** Reads the switch, and makes entries of config of whatever it holds that is neither config's nor an application's. */
export async function selectForeign({ services, indexes }: ApiContext, node: string): Promise<DeviceUpdate> {
  const device = services.device(node);
  const listed = await device.flowStatistics({ kind: 'flow', type: 'multipartRequest', ...flowFilter() }, false);
  const facts = await switchFacts(services.inventory, node);
  const { version } = facts;
  const groups = TRAITS[version].groups ? await readGroups(device).catch(noneIfRefused) : [];
  const meters =
    TRAITS[version].meters && facts.meterFeatures?.maxMeter !== 0 ? await readMeters(device).catch(noneIfRefused) : [];
  const applications = await device.applicationEntries({
    cookies: [...new Set(listed.map(({ stats }) => stats.cookie))],
    groups: groups.map(({ groupId }) => groupId),
    meters: meters.map(({ meterId }) => meterId),
  });
  const index = await indexes.of(node);
  const adoption = new Adoption(facts);

  for (const meter of meters) {
    const isHeld = index.holds({ kind: 'meter', table: 0, id: String(meter.meterId) });
    if (!isHeld && !applications.meters.includes(meter.meterId)) adoption.take({ kind: 'meter', meter });
  }
  for (const group of groups) {
    const isHeld = index.holds({ kind: 'group', table: 0, id: String(group.groupId) });
    if (!isHeld && !applications.groups.includes(group.groupId)) adoption.take({ kind: 'group', group });
  }

  const cookies = new Set(applications.cookies);
  const unheld = listed.filter(({ id, stats }) => !index.holds({ kind: 'flow', table: stats.tableId, id }));
  const foreign = unheld.filter(({ stats }) => !cookies.has(stats.cookie));
  const configured = await idsByIdentity(foreign.length > 0 ? await index.rows('flow') : [], version);
  const { pipeline } = TRAITS[version];
  // Open vSwitch lists flows on 1.0 without the fields that 1.0 lacks, so different flows can look the same there.
  const lookalikes = Map.groupBy(pipeline ? [] : listed, ({ stats }) => identityOf(stats, version));
  let expiring = 0;
  await forEachYielding(foreign, ({ id: listedId, stats }) => {
    const identity = identityOf(stats, version);
    const flow = pipeline ? stats : { ...stats, tableId: 0 };
    const isFree = (id: string): boolean => !index.holds({ kind: 'flow', table: flow.tableId, id });
    const id = [listedId, derivedId(flow)].find((each) => !each.startsWith(MADE_UP_ID) && isFree(each));
    const asListed: Compiled = { kind: 'flow', flows: [stats] };
    if (configured.has(identity))
      adoption.leave(asListed, `the flow ${configured.get(identity)} of config stands for it`);
    else if (id === undefined) adoption.leave(asListed, `another flow of config has its id, ${derivedId(flow)}`);
    else if (facts.isOpenVswitch && !pipeline && (stats.tableId !== 0 || lookalikes.get(identity)?.length !== 1)) {
      adoption.leave(asListed, 'OpenFlow 1.0 cannot express its table or all of its match; connect on 1.3');
    } else {
      adoption.take({ kind: 'flow', flows: [flow] }, id);
      if (flow.idleTimeout > 0 || flow.hardTimeout > 0) expiring++;
    }
  });
  adoption.tell('flow', expiring, 'with a timeout, which config installs again at each new connection');
  adoption.tell('meter', applications.meters.length, 'of applications, left out');
  adoption.tell('group', applications.groups.length, 'of applications, left out');
  adoption.tell('flow', unheld.length - foreign.length, 'of applications, left out');
  return { node, type: 'merge', entries: [...adoption.entries.values()], warnings: adoption.warnings };
}
