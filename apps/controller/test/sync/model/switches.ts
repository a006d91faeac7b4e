// The two kinds of switch that the model runs against. Each lists its tables without asking Weir.
import { applyActions, flowMod, match, output, PORT } from '@weir/openflow';
import { SimulatedSwitch } from '@weir/testkit';
import { startDumper } from './ofctl.ts';
import { REFUSED_PORT } from './specs.ts';

/** A match of the few shapes that the model uses, in ovs-ofctl notation. */
export function matchText(fields) {
  const prefix = (mask) => mask.split('.').reduce((bits, byte) => bits + 8 * Number(byte === '255'), 0);
  const text = ({ field, value, mask }) => {
    if (field === 'ethType') return value === 0x800 ? 'ip' : 'ipv6';
    if (field === 'inPort') return `in_port=${value}`;
    return `nw_dst=${value}${mask === undefined || prefix(mask) === 32 ? '' : `/${prefix(mask)}`}`;
  };
  return fields.map(text).join();
}

function actionText(action) {
  if (action.type === 'group') return `group:${action.groupId}`;
  return action.port === PORT.CONTROLLER ? 'CONTROLLER:65535' : `output:${action.port}`;
}

export class Simulated {
  /** Port 13 stands in for the refused port on 1.0, which cannot name that. */
  refusedPort = 13;
  refusesDeletes = false;

  constructor(options) {
    this.sw = new SimulatedSwitch({
      tables: options.profile || options.version === '1.0' ? undefined : 4,
      ...options,
      log: false,
    });
    this.id = this.sw.id;
    this.profile = options.profile;
    this.hasPipeline = this.sw.version !== 1;
    this.sw.quirks.refuseIf = (message) => {
      if (message.type === 'flowMod' && message.command === 'deleteStrict' && this.refusesDeletes)
        return ['FLOW_MOD_FAILED', 'EPERM'];
      const actions = [...(message.instructions ?? []), ...(message.buckets ?? [])].flatMap(
        (part) => part.actions ?? [],
      );
      return actions.some(({ port }) => port === this.refusedPort) && ['BAD_ACTION', 'BAD_OUT_PORT'];
    };
  }

  connect(port) {
    return this.sw.connect(port, { reconnect: 20 });
  }

  async tables() {
    const flows = this.sw.flows().map((flow) => {
      const steps = flow.instructions.flatMap((step) => step.actions?.map(actionText) ?? `meter:${step.meterId}`);
      const { tableId: table, priority, idleTimeout: idle, hardTimeout: hard } = flow;
      return {
        table,
        priority,
        match: matchText(flow.match),
        cookie: Number(flow.cookie),
        idle,
        hard,
        actions: steps.join(),
      };
    });
    const groups = this.sw
      .groups()
      .map(({ groupId, buckets }) => [groupId, buckets.flatMap(({ actions }) => actions.map(actionText))]);
    const meters = this.sw.meters().map(({ meterId, bands }) => [meterId, bands[0].rate]);
    const byId = (list) => new Map(list.map(([id, text]) => [String(id), String(text)]));
    return { flows, group: byId(groups), meter: byId(meters) };
  }

  #find({ table, priority, match: text }) {
    return this.sw
      .flows()
      .find((flow) => flow.tableId === table && flow.priority === priority && matchText(flow.match) === text);
  }

  async remove(flow) {
    const found = this.#find(flow);
    if (found) this.sw.apply(flowMod('deleteStrict', found));
  }

  async alter(flow) {
    const found = this.#find(flow);
    if (found) this.sw.apply(flowMod('modifyStrict', { ...found, instructions: [applyActions(output(9))] }));
  }

  async addForeign(inPort, cookie) {
    if (this.sw.flowCount >= this.sw.tables.sizes.maxFlows) return;
    const instructions = [applyActions(output(1))];
    this.sw.apply(flowMod('add', { priority: 50, cookie: BigInt(cookie), match: match({ inPort }), instructions }));
  }

  /** One dump lists a flow twice. */
  async withTwin(flow, wait) {
    const intercept = (message, connection) => {
      if (message.type !== 'multipartRequest' || message.kind !== 'flow') return false;
      this.sw.quirks.intercept = undefined;
      const entries = [...this.sw.flows(), this.#find(flow) ?? []].flat();
      connection.send({ type: 'multipartReply', kind: 'flow', entries }, message.xid);
      return true;
    };
    this.sw.quirks.intercept = intercept;
    await wait();
  }

  async expire() {
    this.sw.expire(({ idleTimeout }) => idleTimeout > 0);
  }

  async stop() {
    await this.sw.stop();
  }
}

const FLOW_OPTIONS =
  /^(cookie|table|priority|idle_timeout|hard_timeout)=(.*)|^(send_flow_rem|check_overlap|reset_counts)$/;

/** A line of `ovs-ofctl dump-flows --no-stats`. */
function parseFlow(line) {
  const [head, actions] = line.split('actions=');
  const options = { cookie: 0, table: 0, priority: 32_768, idle_timeout: 0, hard_timeout: 0 };
  const fields = [];
  for (const word of head.split(/[, ]+/).filter(Boolean)) {
    const [isOption, name, value] = FLOW_OPTIONS.exec(word) ?? [];
    if (name) options[name] = Number(value);
    else if (!isOption) fields.push(word);
  }
  const { cookie, table, priority, idle_timeout: idle, hard_timeout: hard } = options;
  return { table, priority, match: fields.join(), cookie, idle, hard, actions };
}

export class OpenVswitch {
  refusedPort = REFUSED_PORT;
  /** Its flows expire as time passes, and it takes a second to come back. */
  isReal = true;
  group = new Map();
  meter = new Map();

  constructor(ovs, options) {
    this.ovs = ovs;
    this.options = options;
    this.id = `openflow:${options.dpid}`;
    this.hasPipeline = options.version !== '1.0';
  }

  async connect(port) {
    this.bridge = await this.ovs.addBridge({ ...this.options, name: `br${this.options.dpid}`, controllers: [port] });
    this.dumper = startDumper(this.ovs, this.bridge);
  }

  /** Each listing starts a program, so groups and meters are listed anew only if `withEntries` says so. */
  async tables(withEntries) {
    const kinds = withEntries && this.hasPipeline ? ['flows', 'groups', 'meters'] : ['flows'];
    const [flows, groups, meters] = await Promise.all(kinds.map(this.dumper.dump));
    if (groups) {
      this.group = new Map(
        groups.map((line) => [/group_id=(\d+)/.exec(line)[1], line.match(/(output|group):\d+/g).join()]),
      );
      this.meter = new Map([...meters.join(' ').matchAll(/meter=(\d+).*?rate=(\d+)/g)].map((found) => found.slice(1)));
    }
    return { flows: flows.map(parseFlow), group: this.group, meter: this.meter };
  }

  #selector({ table, priority, match: text }) {
    return `${this.hasPipeline ? `table=${table},` : ''}priority=${priority},${text}`;
  }

  async remove(flow) {
    await this.bridge.ofctl('del-flows', '--strict', this.#selector(flow));
  }

  async alter(flow) {
    // With a cookie mask, a modify never adds a flow.
    await this.bridge.ofctl(
      'mod-flows',
      '--strict',
      `${this.#selector(flow)},cookie=${flow.cookie}/-1,actions=output:9`,
    );
  }

  async addForeign(inPort, cookie) {
    await this.bridge.ofctl('add-flow', `priority=50,cookie=${cookie},in_port=${inPort},actions=output:1`);
  }

  /** A flow that differs only in a register, which OpenFlow 1.0 lists as the same flow. */
  async withTwin(flow, wait) {
    const twin = `${this.#selector(flow)},reg0=1`;
    await this.bridge.ofctl('add-flow', `${twin},cookie=5000,actions=output:2`);
    await wait();
    await this.bridge.ofctl('del-flows', '--strict', twin);
  }

  async expire() {}

  async stop() {
    await this.dumper?.stop();
  }
}
