// One switch under random edits and faults. After every step the four rules of docs/synchronizer.md are checked
// against what the switch itself lists.
import assert from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom, until } from '@weir/testkit';
import { Api } from '../stage.ts';
import { APPLICATION_FLOW } from './application.ts';
import { groupLine, identityOf, isApplications, lineOf, ownerOf, TABLE_MISS } from './specs.ts';
import { matchText } from './switches.ts';
import { nameOf, Writes } from './writes.ts';

const EXEMPT = { from: '5000', to: '5999' };
/** A flow with an idle timeout of one second is there for at least this long after its write began. */
const SURELY_THERE_MS = 1000;
/** The most messages that one step may cost: every entry written, repaired until it backs off, and deleted. */
const MOST_MODS = 120;

export class Dice {
  constructor(seed) {
    this.random = seededRandom(seed);
  }

  below(limit) {
    return Math.floor(this.random() * limit);
  }

  oneIn(count) {
    return this.below(count) === 0;
  }

  pick(list) {
    return list[this.below(list.length)];
  }
}

const flowName = (flow) => `flow ${flow.table} ${ownerOf(flow)}`;
const modIdentity = (mod) => identityOf({ table: mod.tableId, priority: mod.priority, match: matchText(mod.match) });
const isUnstable = (status) => /it keeps/.test(status?.reason);

export class Model {
  /** What the run has come across, by name, so that a test can see that it was not all smooth. */
  seen = {};
  #history = [];
  #patience;
  /** The listing that judged the latest answer, and how many messages the step had cost by then. */
  #answered;

  constructor({ weir, target, tap, seed, policy, patience }) {
    Object.assign(this, { weir, target, tap, policy });
    this.#patience = { timeout: patience };
    this.dice = new Dice(seed);
    this.api = new Api(weir, target.id);
    this.writes = new Writes(target, this.dice);
    this.config = this.writes.config;
  }

  async start() {
    await this.api.send('PUT', '/policy', { ...this.policy, exemptCookies: [EXEMPT] });
    await this.target.connect(this.tap.port);
    await this.#rest();
    // This switch lists 20 flows, so these make it hide most of config.
    if (this.target.profile === 'zodiac-fx') for (let n = 0; n < 15; n++) await this.target.addForeign(20 + n, 5000);
    this.now = await this.#look();
    this.tap.mods.length = 0;
  }

  /** Runs a step, and checks the rules on what it leaves. `explains` says which flows the step itself removed. */
  async checked(action) {
    const before = this.now;
    const deleted = new Set();
    try {
      const explains = await action(deleted);
      await this.#rest();
      this.#checkRemovals(before, this.now, deleted, explains);
      this.#checkProgress(this.now);
      assert(this.tap.mods.length <= MOST_MODS, `rule 4: ${this.tap.mods.length} messages in one step`);
      this.tap.mods.length = 0;
    } catch (error) {
      const { flows, group, statuses } = this.latest ?? before;
      const shown = (list) => list.filter(({ cookie }) => cookie !== 5000).map(lineOf);
      const lines = [
        ...[`${this.target.id}: ${error.message}`, 'last steps:', ...this.#history.slice(-8)],
        ...['before:', ...shown(before.flows), 'now:', ...shown(flows), JSON.stringify([...group])],
        ...['config:', ...[...this.config.values()].map((spec) => JSON.stringify(spec))],
        ...['statuses:', ...[...statuses.values()].map((status) => JSON.stringify(status))],
        ...[
          'sent:',
          ...this.tap.mods.map(
            (mod) => `${mod.command} ${mod.match ? modIdentity(mod) : `${mod.type} ${mod.groupId ?? mod.meterId}`}`,
          ),
        ],
      ];
      throw new Error(lines.join('\n'), { cause: error });
    }
  }

  step() {
    const { dice, target } = this;
    const installed = this.now.flows.filter(
      (flow) => this.#state(this.now, flowName(flow)) === 'installed' && flow.idle === 0,
    );
    const victim = target.profile === 'zodiac-fx' ? undefined : dice.pick(installed);
    const slow = target.isReal ? 4 : 1;
    return this.checked((deleted) => {
      if (dice.oneIn(20 * slow)) return this.#reconnect();
      if (dice.oneIn(25 * slow)) return this.#editWhileAway(deleted);
      if (victim && dice.oneIn(12)) return this.#editByHand(victim, deleted);
      if (victim && dice.oneIn(25)) return this.#twin(victim);
      if (victim && dice.oneIn(50 * slow)) return this.#fight(victim);
      if (dice.oneIn(12)) return this.#expire(deleted);
      if (dice.oneIn(25) && target.profile !== 'zodiac-fx') return this.#addForeign();
      if (!target.isReal && dice.oneIn(10)) return this.#refuseDeletes(deleted);
      return this.write(this.writes.next(), deleted);
    });
  }

  /** Sends a write, and judges its answer by the switch's tables. */
  async write(request, deleted, sent = undefined) {
    const { method, path, body, headers, written } = request;
    this.#history.push(`${method} ${path} ${written.map((spec) => JSON.stringify(spec)).join(' ')}`);
    for (const spec of request.deleted) deleted.add(nameOf(spec));
    const began = sent?.began ?? performance.now();
    const reply = sent?.reply ?? (await this.weir.request(method, `${path}?wait=60000`, body, { headers }));
    const mods = this.tap.mods.length;
    const tables = await this.#tables();
    this.#answered = { tables, mods };
    const isLate = this.target.isReal && performance.now() - began > SURELY_THERE_MS;
    // In Open vSwitch, a flow that replaces another has been idle for as long as that one had.
    const inheritsIdleTime = (spec) =>
      this.target.isReal && this.now.flows.some((flow) => identityOf(flow) === identityOf(spec));
    const { outcome, entries } = reply.json?.devices?.find(({ node }) => node === this.target.id) ?? {};
    this.#note(outcome);
    if (!this.tap.isOpen) return assert.equal(outcome, 'not-connected', reply.text);
    assert(outcome === 'confirmed' || outcome === 'failed', `${reply.status} ${reply.text}`);
    if (!sent) assert.equal(reply.status, outcome === 'failed' ? 422 : 200);
    if (outcome === 'failed')
      return assert(
        entries.some(({ state }) => state === 'failed'),
        'rule 1: failed, but no entry is',
      );
    for (const spec of written) {
      assert(
        this.#holds(tables, spec) || (spec.idle > 0 && (isLate || inheritsIdleTime(spec))),
        `rule 1: confirmed, but the switch lacks ${nameOf(spec)}`,
      );
    }
    for (const spec of [...written, ...request.deleted]) {
      assert(!this.#holdsOldVersion(tables, spec), `rule 1: confirmed, but the switch has an old ${nameOf(spec)}`);
    }
  }

  /** Checks that what `interrupt` does, with config unchanged, makes Weir write nothing that the switch held already. */
  async unchangedAcross(interrupt) {
    const before = this.now;
    await interrupt();
    await this.#rest();
    await this.#polls(1);
    const mayGo = (flow) => flow.idle > 0 || this.target.profile === 'zodiac-fx';
    const isSettled = (flow) =>
      !mayGo(flow) && (flow.cookie === TABLE_MISS.cookie || this.#state(before, flowName(flow)) === 'installed');
    const hasRival = (flow) => this.target.profile === 'bofuss' && flow.match.includes('/');
    // A flow that failed is tried again, and the switch may well refuse that in the place of one that it holds.
    const isRetried = (identity) =>
      this.writes
        .specs('flow')
        .some((spec) => identityOf(spec) === identity && this.#state(before, nameOf(spec)) !== 'installed');
    const settled = new Set(before.flows.filter((flow) => isSettled(flow) && !hasRival(flow)).map(identityOf));
    // An expired flow is installed again on a new connection. It then displaces an application's flow in its place.
    const isRevived = (mod) =>
      this.writes
        .specs('flow')
        .some(
          (spec) =>
            identityOf(spec) === modIdentity(mod) &&
            spec.cookie === Number(mod.cookie) &&
            this.#state(before, nameOf(spec)) === 'expired',
        );
    for (const mod of this.tap.mods) {
      if (mod.type === 'flowMod' && mod.command === 'add' && isRevived(mod)) settled.delete(modIdentity(mod));
      const name = mod.type === 'groupMod' ? `group 0 ${mod.groupId}` : `meter 0 ${mod.meterId}`;
      const isOwn =
        mod.type === 'flowMod' &&
        before.flows.some((flow) => identityOf(flow) === modIdentity(mod) && flow.cookie === Number(mod.cookie));
      const isTouched =
        mod.type === 'flowMod'
          ? settled.has(modIdentity(mod)) && (isOwn || !isRetried(modIdentity(mod)))
          : this.#state(before, name) === 'installed';
      assert(!isTouched, `rule 3: ${mod.type} ${mod.command} for ${mod.match ? modIdentity(mod) : name}`);
    }
    this.#note('unchanged');
  }

  #reconnect() {
    this.#history.push('reconnect');
    return this.unchangedAcross(async () => {
      await this.#leave();
      this.tap.isOpen = true;
    });
  }

  async #leave() {
    this.tap.cut();
    await until(
      async () => !(await this.weir.devices()).some(({ id }) => id === this.target.id),
      'the switch to leave',
    );
  }

  async #editWhileAway(deleted) {
    this.#history.push('leave');
    await this.#leave();
    for (let count = 1 + this.dice.below(3); count > 0; count--) await this.write(this.writes.next(), deleted);
    this.tap.isOpen = true;
  }

  async #editByHand(victim, deleted) {
    const how = this.dice.pick(['remove', 'alter']);
    this.#history.push(`${how} by hand ${lineOf(victim)}`);
    await this.target[how](victim);
    // Weir's clock counts milliseconds, and the write has to come after the edit by that clock.
    await sleep(5);
    if (this.dice.oneIn(2)) await this.write(this.writes.again(this.config.get(flowName(victim))), deleted);
    else await this.#polls(2);
    this.#note('drift');
    return (flow) => flow === victim;
  }

  async #twin(flow) {
    this.#history.push(`twin of ${lineOf(flow)}`);
    await this.target.withTwin(flow, () => this.#polls(2));
    await this.#polls(3);
    const isQuiet = ![...this.now.statuses.values()].some(isUnstable);
    if (isQuiet)
      assert(
        !this.tap.mods.some((mod) => mod.match && modIdentity(mod) === identityOf(flow)),
        'rule 4: a twin caused a rewrite',
      );
    this.#note('twin');
  }

  /** Deletes a flow whenever it is back, until Weir says that it has given way. */
  async #fight(victim) {
    this.#history.push(`keep deleting ${lineOf(victim)}`);
    const adds = () =>
      this.tap.mods.filter((mod) => mod.command === 'add' && mod.match && modIdentity(mod) === identityOf(victim))
        .length;
    for (;;) {
      await this.target.remove(victim);
      await this.#polls(1);
      const [status] = (await this.api.send('GET', `/status?table=${victim.table}&id=${ownerOf(victim)}`)).entries;
      assert(adds() <= 8, 'rule 4: a flow that keeps disappearing is added again and again');
      if (status.state !== 'failed') continue;
      if (!isUnstable(status)) break;
      const isRaised = async () =>
        (await this.weir.json('/api/alarms')).some(
          ({ kind, node }) => kind === 'unstable-entry' && node === this.target.id,
        );
      await until(isRaised, 'rule 4: the alarm', this.#patience);
      this.#note('backed off');
      break;
    }
    return (flow) => flow === victim;
  }

  async #expire(deleted) {
    this.#history.push('timeouts run out');
    await this.target.expire();
    await sleep(5);
    const spec = this.dice.pick(this.writes.specs('flow').filter(({ idle }) => idle > 0));
    if (this.dice.oneIn(2)) await this.#polls(2);
    if (spec && this.dice.oneIn(2)) await this.write(this.writes.again(spec), deleted);
  }

  async #addForeign() {
    this.#history.push('add a foreign flow');
    await this.target.addForeign(3 + this.dice.below(2), this.dice.pick([5000, 9000]));
    return (flow) => flow.priority === 50;
  }

  async #refuseDeletes(deleted) {
    this.#history.push('deletes are refused for one write');
    this.target.refusesDeletes = true;
    await this.write(this.writes.next(), deleted);
    await this.#rest();
    this.target.refusesDeletes = false;
    await this.api.reconcile();
  }

  #note(what) {
    this.seen[what] = (this.seen[what] ?? 0) + 1;
  }

  async #polls(count) {
    const target = this.tap.polls + count;
    await until(() => this.tap.polls >= target, 'a poll', { interval: 10 });
  }

  /** Only Weir changes groups and meters, so they can differ only in a step in which it has sent a message for one. */
  #tables() {
    return this.target.tables(this.tap.mods.some(({ type }) => type !== 'flowMod'));
  }

  async #look() {
    const { entries } = await this.api.send('GET', '/status?limit=1000');
    const statuses = new Map(entries.map((status) => [nameOf(status), status]));
    const { tables, mods } = this.#answered ?? {};
    this.#answered = undefined;
    const isCurrent = mods === this.tap.mods.length && tables.flows.every(({ idle }) => idle === 0);
    this.latest = { statuses, ...(isCurrent ? tables : await this.#tables()) };
    return this.latest;
  }

  /** Waits until Weir is idle, and checks every status. Only what the switch does by itself may take a poll to show. */
  async #rest() {
    const isTrue = async () => {
      const { connected, busy, pending } = await this.api.summary();
      assert(connected && !busy && pending === 0, 'Weir does not come to rest');
      const now = await this.#look();
      this.#checkStatuses(now);
      this.#checkApplications(now);
      return now;
    };
    this.now = await until(isTrue, 'true statuses', this.#patience);
  }

  #state({ statuses }, name) {
    return statuses.get(name)?.state;
  }

  #holds(tables, spec) {
    if (spec.kind === 'flow') return tables.flows.some((flow) => lineOf(flow) === lineOf(spec));
    return tables[spec.kind].get(spec.id) === (spec.kind === 'group' ? groupLine(spec) : String(spec.rate));
  }

  #holdsOldVersion(tables, name) {
    const spec = this.config.get(nameOf(name));
    if (name.kind !== 'flow') return tables[name.kind].has(name.id) && !(spec && this.#holds(tables, spec));
    return tables.flows.some((flow) => flowName(flow) === nameOf(name) && (!spec || lineOf(flow) !== lineOf(spec)));
  }

  #checkStatuses(now) {
    const named = (kind) => [...now[kind].keys()].map((id) => ({ kind, table: 0, id }));
    const flows = now.flows.filter(ownerOf).map((flow) => ({ kind: 'flow', table: flow.table, id: ownerOf(flow) }));
    for (const name of [...flows, ...named('group'), ...named('meter')]) {
      const isFailed = this.#state(now, nameOf(name)) === 'failed';
      assert(
        isFailed || !this.#holdsOldVersion(now, name),
        `rule 1: an old ${nameOf(name)} is there, and no status says so`,
      );
    }
    for (const [name, spec] of this.config) {
      const { state, reason = '' } = now.statuses.get(name) ?? {};
      assert(state && state !== 'pending', `${name} has no status`);
      if (state !== 'failed')
        assert.equal(this.#holds(now, spec), state === 'installed', `rule 1: ${name} is ${state}`);
      if (state === 'expired') assert(spec.idle > 0, `rule 1: ${name} has not expired`);
      const saysOld = /old version is still in place|still on the switch/.test(reason);
      const isHandMade = now.flows.some((flow) => flowName(flow) === name && flow.actions === 'output:9');
      const mayBeAltered =
        isHandMade ||
        /it keeps|lists it with|EPERM|may still be/.test(reason) ||
        (spec.kind !== 'flow' && this.#holds(now, spec));
      if (state === 'failed' && !mayBeAltered)
        assert.equal(this.#holdsOldVersion(now, spec), saysOld, `rule 2: what ${name} says of its old version`);
      this.seen[saysOld ? 'old version kept' : state] ??= 1;
    }
  }

  /** Where config has no flow, the applications have theirs. */
  #checkApplications({ flows }) {
    if (this.target.sw?.tables.sizes.maxFlows < 100) return;
    for (const { priority, match } of [TABLE_MISS, APPLICATION_FLOW]) {
      const identity = identityOf({ table: 0, priority, match });
      const isGivenUp = this.writes
        .specs('flow')
        .some(
          (spec) =>
            identityOf(spec) === identity && /it keeps|not list/.test(this.latest.statuses.get(nameOf(spec)).reason),
        );
      assert(isGivenUp || flows.some((flow) => identityOf(flow) === identity), `rule 3: nothing is at ${identity}`);
    }
  }

  /** Every entry that has left the switch needs one of the reasons that rule 2 allows. */
  #checkRemovals(before, now, deleted, explains) {
    const lines = new Set(now.flows.map(lineOf));
    const wanted = this.writes.specs('flow');
    const wasFull = this.target.sw?.errors.splice(0).some(({ code }) => code === 'TABLE_FULL');
    for (const flow of before.flows.filter((each) => !lines.has(lineOf(each)))) {
      const name = flowName(flow);
      const isReplaced = wanted.some(
        (spec) =>
          identityOf(spec) === identityOf(flow) &&
          (this.#holds(now, spec) || this.#state(now, nameOf(spec)) === 'expired'),
      );
      const isSucceeded =
        this.config.has(name) && (this.#holds(now, this.config.get(name)) || this.#state(now, name) === 'expired');
      const isSwitchsDoing = flow.idle > 0 || (this.target.profile === 'bofuss' && flow.match.includes('/'));
      const isLostSince =
        this.target.profile === 'bofuss' &&
        wanted.some(
          (spec) => spec.match.includes('/') && (nameOf(spec) === name || identityOf(spec) === identityOf(flow)),
        );
      const isForeign =
        !ownerOf(flow) && !isApplications(flow) && flow.cookie !== 5000 && this.policy.mode === 'exclusive';
      const isDeleted = ownerOf(flow) && (deleted.has(name) || !this.config.has(name));
      const isAllowed = isDeleted || isSucceeded || isReplaced || isForeign || (wasFull && ownerOf(flow));
      assert(isAllowed || isSwitchsDoing || isLostSince || explains?.(flow), `rule 2: ${lineOf(flow)} was taken away`);
    }
    for (const kind of ['group', 'meter']) {
      for (const id of before[kind].keys()) {
        const name = `${kind} 0 ${id}`;
        assert(now[kind].has(id) || deleted.has(name) || !this.config.has(name), `rule 2: ${name} was taken away`);
      }
    }
  }

  /** The rules could be kept by failing everything, so an entry with nothing against it has to be on the switch. */
  #checkProgress(now) {
    const isSound = (kind, id) =>
      !id || (this.config.has(`${kind} 0 ${id}`) && this.#state(now, `${kind} 0 ${id}`) === 'installed');
    for (const [name, spec] of this.config) {
      const { state, reason } = now.statuses.get(name);
      const clashes = this.writes
        .specs('flow')
        .some((other) => other !== spec && spec.kind === 'flow' && identityOf(other) === identityOf(spec));
      const hasCause =
        spec.isFaulty || clashes || !isSound('group', spec.group || spec.child) || !isSound('meter', spec.meter);
      const isExcused =
        /it keeps|TABLE_FULL|OVERLAP/.test(reason) || (this.target.profile === 'bofuss' && spec.match?.includes('/'));
      assert(state !== 'failed' || hasCause || isExcused, `${name} failed for no reason`);
    }
  }
}
