import { setTimeout as sleep } from 'node:timers/promises';
import { flowMod } from '@weir/openflow';
import { seededRandom, until } from '@weir/testkit';
import t from 'tap';
import { group, hostOf, meter, modsAt, route, startStage } from './stage.ts';

const SEEDS = (process.env.WEIR_MODEL_SEEDS ?? '1,2,3,4').split(',').map(Number);
const SWITCHES = 4;
const STEPS = 25;
const ROUNDS = 3;

/** Random edits and faults for one switch, beside a plain record of what its config should be. */
class Model {
  flows = new Map();
  groups = new Map();
  meters = new Map();

  constructor(device, seed) {
    this.device = device;
    this.random = seededRandom(seed);
  }

  below(limit) {
    return Math.floor(this.random() * limit);
  }

  pick(values) {
    const list = [...values];
    return list[this.below(list.length)];
  }

  /** Each flow id has hosts of its own and groups lead only upwards, so nothing clashes or loops. */
  edit() {
    const n = 1 + this.below(8);
    const out = 1 + this.below(3);
    const kind = this.pick(['flow', 'flow', 'flow', 'group', 'meter']);
    const entries = this[`${kind}s`];
    if (this.below(4) === 0) {
      entries.delete(n);
    } else if (kind === 'flow') {
      const uses = { group: this.pick([0, ...this.groups.keys()]), meter: this.pick([0, 0, ...this.meters.keys()]) };
      entries.set(n, {
        host: n * 10 + this.below(2),
        priority: 1 + this.below(2),
        cookie: this.below(2),
        out,
        ...uses,
      });
    } else {
      entries.set(n, { out, children: [...this.groups.keys()].filter((id) => id > n && this.below(3) === 0).sort() });
    }
  }

  /** Config may dangle on the way, but not at the end. */
  dropDanglingReferences() {
    for (const entry of this.groups.values()) entry.children = entry.children.filter((id) => this.groups.has(id));
    for (const entry of this.flows.values()) {
      if (!this.groups.has(entry.group)) entry.group = 0;
      if (!this.meters.has(entry.meter)) entry.meter = 0;
    }
  }

  write(query) {
    const flow = [...this.flows].map(([n, { host, ...leaves }]) => route(`f${n}`, host, leaves));
    const node = {
      id: this.device.sw.id,
      table: [{ id: 0, flow }],
      group: [...this.groups].map(([n, { children, out }]) => group(n, children, out)),
      meter: [...this.meters].map(([n, { out }]) => meter(n, out)),
    };
    return this.device.api.replace({ node: [node] }, query);
  }

  async step() {
    const { sw } = this.device;
    const fault = this.below(14);
    if (fault === 0) sw.reboot();
    if (fault === 1) sw.disconnect();
    if (fault === 2)
      sw.quirks.refuseIf = ({ type }) => type === 'flowMod' && this.below(3) === 0 && ['FLOW_MOD_FAILED', 'EPERM'];
    if (fault === 3)
      sw.quirks.refuseIf = ({ type }) => type === 'groupMod' && this.below(3) === 0 && ['GROUP_MOD_FAILED', 'EPERM'];
    if (fault === 4) sw.quirks.refuseIf = undefined;
    if (fault === 5) sw.quirks.delay = { 'multipart:flow': this.below(40), barrierRequest: this.below(20) };
    if (fault === 6 && sw.flowCount > 0) sw.apply(flowMod('deleteStrict', this.pick(sw.flows())));
    for (let edits = 1 + this.below(3); edits > 0; edits--) this.edit();
    await this.write(this.pick(['', '', '?wait=20']));
    await sleep(this.below(15));
  }

  expected() {
    const target = ({ group, out }) => (group ? `group ${group}` : `port ${out}`);
    return [
      ...this.flows.values().map((f) => `flow ${f.host} ${f.priority} ${f.cookie} meter ${f.meter} ${target(f)}`),
      ...this.groups
        .entries()
        .map(([n, g]) => `group ${n} ${[`port ${g.out}`, ...g.children.map((id) => `group ${id}`)]}`),
      ...this.meters.entries().map(([n, { out }]) => `meter ${n} ${out}`),
    ].sort();
  }

  actual() {
    const { sw } = this.device;
    const target = ({ actions: [action] }) =>
      action.type === 'group' ? `group ${action.groupId}` : `port ${action.port}`;
    const steps = ({ instructions }) =>
      `meter ${instructions.find((step) => step.meterId)?.meterId ?? 0} ${target(instructions.find((step) => step.actions))}`;
    return [
      ...sw.flows().map((f) => `flow ${hostOf(f)} ${f.priority} ${f.cookie} ${steps(f)}`),
      ...sw.groups().map((g) => `group ${g.groupId} ${g.buckets.map(target)}`),
      ...sw.meters().map((m) => `meter ${m.meterId} ${m.bands[0].rate}`),
    ].sort();
  }
}

const SETTINGS = [
  ['--stats-interval', '20'],
  ['--stats-interval', '0'],
  ['--stats-interval', '20', '--sync-mode', 'exclusive'],
  ['--stats-interval', '20', '--sync-bundles'],
];

for (const seed of SEEDS) {
  const settings = SETTINGS[seed % SETTINGS.length];
  t.test(`seed ${seed}, ${settings.join(' ')}`, async (t) => {
    const stage = await startStage(t, settings);
    const models = [];
    for (let n = 0; n < SWITCHES; n++) {
      const quirks = { reorder: seed + n, respell: n % 2 === 1 };
      models.push(new Model(await stage.connected(t, { quirks }), seed * 100 + n));
    }
    for (let round = 0; round < ROUNDS; round++) {
      if (round > 0) await stage.weir.restart({ signal: (seed + round) % 2 ? 'SIGKILL' : 'SIGTERM' });
      await Promise.all(
        models.map(async (model) => {
          for (let step = 0; step < STEPS; step++) await model.step();
        }),
      );
    }

    for (const model of models) {
      const { sw, api } = model.device;
      sw.quirks.refuseIf = undefined;
      model.dropDanglingReferences();
      await model.write('');
      // Only a refused entry, or drift that nothing polls for, may wait for a request.
      const isEqual = () => String(model.actual()) === String(model.expected());
      const isExcused = async () => settings.includes('0') || (await api.idle()).failed > 0;
      await until(async () => isEqual() || (await isExcused()), `${sw.id} to converge by itself`);
      const entries = model.expected().length;
      await until(async () => (await api.reconcile()).busy === false, 'a reconciliation');
      t.same(model.actual(), model.expected(), `${sw.id} equals its config`);
      sw.clearLog();
      t.match(await api.reconcile(), { installed: entries, failed: 0, pending: 0 });
      t.equal(modsAt(sw), 0, 'and one more reconciliation sends nothing');
    }
  });
}
