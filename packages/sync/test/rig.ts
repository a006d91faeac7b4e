import { applyActions, flow, METER_FLAG, match, output } from '@weir/openflow';
import {
  flowShape,
  groupShape,
  Ledger,
  meterShape,
  modMessage,
  packFlows,
  packGroup,
  packMeter,
  SYNC_KINDS,
} from '@weir/sync';
import { Refusal, SimulatedSwitch, seededRandom } from '@weir/testkit/switch';

export const toGroup = (groupId) => ({ type: 'group', groupId });

/** A flow for one ingress port. */
export function portFlow(inPort, { group, meter, out = 1, ...fields } = {}) {
  const instructions = [applyActions(group ? toGroup(group) : output(out))];
  if (meter) instructions.unshift({ type: 'meter', meterId: meter });
  return flow({ priority: 10, match: match({ inPort }), instructions, ...fields });
}

export function group(groupId, children = [], out = 1) {
  const actions = [output(out), ...children.map(toGroup)];
  const buckets = actions.map((action) => ({
    weight: 0,
    watchPort: 0xffffffff,
    watchGroup: 0xffffffff,
    actions: [action],
  }));
  return { groupId, groupType: 'all', buckets };
}

export function meter(meterId, rate = 100) {
  return { meterId, flags: METER_FLAG.KBPS, bands: [{ type: 'drop', rate, burstSize: 0 }] };
}

export function exclusive(spared = {}) {
  return {
    exclusive: true,
    spared: {
      hasCookie: (cookie) => cookie === spared.cookie,
      hasGroup: (id) => id === spared.group,
      hasMeter: (id) => id === spared.meter,
    },
  };
}

/** A ledger wired straight to the tables of a simulated switch, which shuffles each stage. */
export class Rig {
  now = 0;
  /** How old the switch says its flows are. */
  ageMs = 0;
  revision = 0;
  ledger = new Ledger(() => this.now);
  /** Every message that the switch refused. */
  refused = [];
  /** Runs after each message. */
  watch = () => {};
  refuseIf = () => undefined;
  respell = (stats) => stats;

  constructor(options = {}, seed = 1) {
    this.switch = options.switch ?? new SimulatedSwitch(options);
    this.version = this.switch.version;
    this.random = seededRandom(seed);
  }

  pack(id, entry) {
    if ('groupId' in entry) return packGroup({ kind: 'group', table: 0, id }, entry, this.version);
    if ('meterId' in entry) return packMeter({ kind: 'meter', table: 0, id }, entry, this.version);
    return packFlows({ kind: 'flow', table: 0, id }, [entry].flat(), this.version);
  }

  /** Takes groups and meters as they are, and flows by id. */
  put(...entries) {
    for (const entry of entries) {
      const number = entry.groupId ?? entry.meterId;
      for (const [id, value] of number === undefined ? Object.entries(entry) : [[String(number), entry]]) {
        const compiled = this.pack(id, value);
        this.ledger.claims.set([compiled].flat()[0], compiled, ++this.revision);
      }
    }
    return this;
  }

  remove(kind, id) {
    this.ledger.claims.set({ kind, table: 0, id: String(id) }, undefined, ++this.revision);
    return this;
  }

  verdict(kind, id) {
    return this.ledger.verdicts().of(this.ledger.claims.entries.get({ kind, table: 0, id: String(id) }));
  }

  /** Takes a dump now, and returns the function that hands it to the ledger. */
  beginReading(kind) {
    const reading = this.ledger.openReading(kind);
    const shapes = {
      flow: () => this.switch.flows().map((stats) => this.listed(stats)),
      group: () => this.switch.groups().map(groupShape),
      meter: () => this.switch.meters().map(meterShape),
    }[kind]();
    return () => {
      for (const shape of shapes) reading.note({ ageMs: 0, listing: '', ...shape });
      reading.finish();
    };
  }

  listed(stats) {
    const listed = this.respell(stats);
    const [entry] = this.switch.tables.flows.values().filter((each) => each.stats.match === stats.match);
    return {
      ...flowShape(listed, this.version),
      ageMs: this.ageMs,
      listing: Buffer.from(entry.encoded).toString('latin1'),
    };
  }

  read() {
    for (const kind of SYNC_KINDS) this.beginReading(kind)();
    return this;
  }

  /** Pushes until nothing is left, and returns the stages as text. */
  push() {
    const stages = [];
    for (let pass = 0; this.ledger.hasWork; pass++) {
      if (pass > 16) throw new Error('the ledger does not come to rest');
      for (const kind of SYNC_KINDS) if (this.ledger.needsReading(kind)) this.beginReading(kind)();
      for (const item of this.ledger.takeUnlocated()) this.ledger.locate(item, []);
      for (const stage of this.ledger.accept(this.ledger.draft())) stages.push(this.send(stage));
    }
    return stages.filter((stage) => stage.length > 0);
  }

  send(stage) {
    const changes = this.ledger.outcomes.viable(stage);
    const texts = changes.map(({ action, slot }) => {
      const id = slot.item?.id ?? slot.formerId ?? 'foreign';
      return `${action} ${slot.kind === 'flow' ? `flow ${id}` : slot.key}`;
    });
    const refusals = new Map();
    this.ledger.outcomes.begin(changes);
    const shuffled = changes.map((change, index) => ({ change, index, rank: this.random() }));
    for (const { change, index } of shuffled.sort((a, b) => a.rank - b.rank)) {
      const message = modMessage(change, this.version);
      try {
        const refusal = this.refuseIf(message);
        if (refusal) throw new Refusal(...refusal);
        this.switch.apply(message);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.refused.push(error.code);
        refusals.set(index, { reason: 'refused', error: { type: error.type, code: error.code } });
      }
      this.watch();
    }
    this.ledger.outcomes.confirm(changes, refusals);
    return texts.sort();
  }
}
