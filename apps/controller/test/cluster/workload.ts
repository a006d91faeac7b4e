import { setTimeout } from 'node:timers/promises';
import { seededRandom, until } from '@weir/testkit';
import { flowOf, flowPath, isOwnersWrite, NODES } from './rig.ts';

const STABLE_FLOWS = 20;
const STABLE_COOKIE = 0x57ab1e;
const PACE_MS = 25;

/** Installs flows that never change, and then adds, edits and deletes others through every member until `verify`. */
export async function startWorkload(t, { members, bridges, traffic }) {
  /** For each bridge and priority, the cookies that config may hold; undefined stands for no flow. */
  const possible = new Map(bridges.map(({ id }) => [id, new Map()]));
  const answers = [];
  let serial = 1000;
  let running = true;

  async function confirmed(member, bridge, flows) {
    const write = () => member.patch(`/api/devices/${bridge.id}/config?wait=2000`, { flow: flows }, { timeout: 5000 });
    await until(
      async () => (await write()).json.outcome === 'confirmed',
      `${bridge.id} to confirm through ${member.name}`,
    );
    for (const { priority, cookie } of flows) possible.get(bridge.id).set(priority, [cookie]);
  }

  const stable = Array.from({ length: STABLE_FLOWS }, (_, i) => flowOf(i + 1, STABLE_COOKIE));
  await Promise.all(bridges.map((bridge, i) => confirmed(members[i % 3], bridge, stable)));
  const confirmedAt = Date.now();
  // Open vSwitch's log file may lag behind its answers, but each line has the time of its event.
  const installs = () => traffic().filter(({ type }) => type === 'FLOW_MOD');
  await until(() => installs().length >= STABLE_FLOWS * bridges.length, 'the log to show the stable flows');
  t.ok(
    installs().every(({ time }) => time <= confirmedAt),
    'the bridges had the flows when they were confirmed',
  );
  const begun = traffic().length;

  async function write(member, random, settled) {
    const reuse = settled.length > 0 && random() < 0.6;
    const [{ id }, priority] = reuse
      ? settled.splice(Math.floor(random() * settled.length), 1)[0]
      : [bridges[Math.floor(random() * bridges.length)], ++serial];
    const cookie = reuse && random() < 0.5 ? undefined : ++serial;
    const path = flowPath(id, priority);
    const sending = cookie === undefined ? member.delete(path) : member.put(path, { flow: [flowOf(priority, cookie)] });
    const { status } = await sending.catch(() => ({ status: 0 }));
    answers.push({ member, status });
    const acknowledged = status >= 200 && status < 300;
    const before = possible.get(id).get(priority) ?? [undefined];
    possible.get(id).set(priority, acknowledged ? [cookie] : [...before, cookie]);
    // A write without an answer may yet be made, so its flow is left alone from here on.
    if (acknowledged && cookie !== undefined) settled.push([{ id }, priority]);
  }

  const writers = members.map(async (member, i) => {
    const [random, settled] = [seededRandom(i + 1), []];
    while (running) await Promise.all([write(member, random, settled), setTimeout(PACE_MS)]);
  });
  t.teardown(() => {
    running = false;
  });

  /** Waits until each of these members has had more writes acknowledged, and every bridge has confirmed a new flow. */
  async function progress(through = members) {
    const from = answers.length;
    const served = (member) =>
      answers.slice(from).filter((each) => each.member === member && each.status >= 200 && each.status < 300);
    await until(() => through.every((member) => served(member).length >= 10), 'writes to be acknowledged');
    await Promise.all(
      bridges.map((bridge, i) => confirmed(through[i % through.length], bridge, [flowOf(++serial, serial)])),
    );
  }

  async function verify() {
    await progress();
    running = false;
    await Promise.all(writers);
    const odd = answers.filter(({ status }) => ![0, 200, 201, 204, 503].includes(status));
    t.strictSame(
      odd.map(({ status }) => status),
      [],
      'every write succeeded, got 503, or lost its member',
    );

    for (const [i, bridge] of bridges.entries()) {
      let config = new Map();
      let onSwitch = new Map();
      const equal = async () => {
        [config, onSwitch] = await Promise.all([configOf(members[i % 3], bridge), flowsOn(bridge)]);
        return config.size === onSwitch.size && config.entries().every(([key, cookie]) => onSwitch.get(key) === cookie);
      };
      await until(equal, `${bridge.id} to equal config`).catch(() => {});
      t.strictSame(onSwitch, config, `${bridge.id} equals config`);
      const lost = [...possible.get(bridge.id)].filter(
        ([priority, cookies]) => !cookies.includes(config.get(priority)),
      );
      t.strictSame(lost, [], 'no acknowledged write is lost');
    }

    const messages = traffic();
    const owners = new Map();
    const deposed = messages.filter((message) => {
      if (message.type === 'SET_CONFIG') owners.set(message.bridge, message.member);
      return message.type !== 'ROLE_REQUEST' && isOwnersWrite(message) && owners.get(message.bridge) !== message.member;
    });
    const show = ({ member, bridge, type, text }) => `${member.name} to ${bridge.id}: ${type}${text}`;
    t.strictSame(deposed.map(show), [], 'no member wrote after its successor had begun');
    t.ok(
      messages.some((message) => message.type === 'ROLE_REQUEST' && isOwnersWrite(message)),
      'the log shows roles',
    );
    const touchesStable = ({ type, text }) => type === 'FLOW_MOD' && !(/priority=(\d+)/.exec(text)?.[1] > STABLE_FLOWS);
    t.ok(
      messages.slice(0, begun).filter(touchesStable).length >= STABLE_FLOWS * bridges.length,
      'the log shows flow-mods',
    );
    t.strictSame(messages.slice(begun).filter(touchesStable).map(show), [], 'unchanged flows were not rewritten');
  }

  await progress();
  return { progress, verify, answers };
}

async function configOf(member, bridge) {
  const body = await member.json(`${NODES}/node=${bridge.id}/flow-node-inventory:table=0?content=config`);
  return new Map(body['flow-node-inventory:table'][0].flow.map(({ priority, cookie }) => [priority, Number(cookie)]));
}

async function flowsOn(bridge) {
  const field = (line, name) => Number(new RegExp(`${name}=(\\w+)`).exec(line)?.[1]);
  return new Map((await bridge.flows()).map((line) => [field(line, 'priority'), field(line, 'cookie')]));
}
