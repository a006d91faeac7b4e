// Random edits, each sent with one of the verbs that can express it. A write changes `config` as Weir should.
import { meter, NODES } from '../stage.ts';
import { APPLICATION_FLOW } from './application.ts';
import { flowBody, groupBody, isMergeable, TABLE_MISS } from './specs.ts';

const FLOWS = 8;
const MATCHES = [
  ...[1, 2, 3, 4, 5, 6, 7, 8].map((host) => `ip,nw_dst=10.0.0.${host}`),
  ...['in_port=1', 'in_port=2', 'ipv6', 'ip,nw_dst=10.1.0.0/16', 'ip,nw_dst=10.2.2.0/24'],
];
const BODIES = { flow: flowBody, group: groupBody, meter: ({ id, rate }) => meter(Number(id), rate) };

export const nameOf = ({ kind, table, id }) => `${kind} ${table} ${id}`;

export class Writes {
  /** By name: what config should hold. */
  config = new Map();

  constructor(target, dice) {
    this.target = target;
    this.dice = dice;
    this.node = `${NODES}/node=${target.id}`;
    this.api = `/api/devices/${target.id}`;
  }

  specs(kind, table) {
    return [...this.config.values()].filter((spec) => spec.kind === kind && (table ?? spec.table) === spec.table);
  }

  /** A new flow, or an edit of one part or of all parts of the one with its id. */
  flow(n = 1 + this.dice.below(FLOWS)) {
    const { dice, target } = this;
    const table = target.hasPipeline && n > 6 ? 1 : 0;
    const ids = (kind) => (target.hasPipeline ? this.specs(kind).map(({ id }) => Number(id)) : []);
    const out = 1 + dice.below(3);
    const parts = [
      { match: dice.pick(MATCHES), overlap: dice.oneIn(15) },
      { priority: dice.pick([100, 100, 200]) },
      { cookie: 100 * n + dice.below(2) },
      { idle: dice.oneIn(6) ? 1 : 0, hard: dice.pick([0, 0, 6000, 9000]) },
      { out, group: dice.pick([0, 0, ...ids('group')]), meter: dice.pick([0, 0, 0, ...ids('meter')]) },
    ];
    const old = this.config.get(`flow ${table} f${n}`);
    const base = old && !old.isFaulty && dice.oneIn(2) ? { ...old, ...dice.pick(parts) } : Object.assign({}, ...parts);
    const spec = { ...base, kind: 'flow', table, id: `f${n}`, isFaulty: false };
    if (table === 0 && dice.oneIn(8)) {
      const { priority, match } = dice.pick([TABLE_MISS, APPLICATION_FLOW]);
      Object.assign(spec, { priority, match });
    }
    // Where a switch loses flows or hides them, nobody could tell that from a timeout.
    if (spec.match.includes('/') || target.profile === 'zodiac-fx') spec.idle = 0;
    const faults = [
      { out: 'CONTROLER', group: 0 },
      { out: target.refusedPort, group: 0 },
      { match: 'nw_dst=10.0.0.1' },
      { group: 99 },
    ];
    return dice.oneIn(4) ? { ...spec, ...dice.pick(faults), isFaulty: true } : spec;
  }

  entry() {
    const { dice, target } = this;
    const kind = target.hasPipeline ? dice.pick(['flow', 'flow', 'flow', 'flow', 'group', 'meter']) : 'flow';
    if (kind === 'flow') return this.flow();
    const id = 1 + dice.below(3);
    if (kind === 'meter') return { kind, table: 0, id: String(id), rate: 100 * (1 + dice.below(2)) };
    const children = this.specs('group').filter((other) => other.id > id);
    const out = dice.oneIn(5) ? dice.pick(['CONTROLER', target.refusedPort]) : 1 + dice.below(3);
    const child = Number(dice.pick([0, ...children.map((other) => other.id)]));
    return { kind, table: 0, id: String(id), out, child, emptyBucket: dice.oneIn(3), isFaulty: !(out <= 3) };
  }

  /** The scope's entries with some dropped, some changed and some left as they are. */
  reworked(specs, make) {
    const next = new Map(specs.filter(() => !this.dice.oneIn(4)).map((spec) => [nameOf(spec), spec]));
    for (let count = this.dice.below(4); count > 0; count--) {
      const spec = make();
      next.set(nameOf(spec), spec);
    }
    return [...next.values()];
  }

  nodeBody(specs) {
    const of = (kind, table) => specs.filter((spec) => spec.kind === kind && spec.table === table).map(BODIES[kind]);
    const table = [0, 1].map((id) => ({ id, flow: of('flow', id) })).filter(({ flow }) => flow.length > 0);
    return { id: this.target.id, table, group: of('group', 0), meter: of('meter', 0) };
  }

  pathOf({ kind, table, id }) {
    return kind === 'flow' ? `/table=${table}/flow=${id}` : `/${kind}=${id}`;
  }

  /** Notes the effect, and returns the request with the names that it writes and deletes. */
  request(method, path, body, written, scope = [], headers = {}) {
    for (const spec of scope) this.config.delete(nameOf(spec));
    for (const spec of written) this.config.set(nameOf(spec), spec);
    const deleted = scope.filter((spec) => !this.config.has(nameOf(spec)));
    return { method, path, body, headers, written, deleted };
  }

  /** One write of any verb at any level below the whole tree. */
  next() {
    for (;;) {
      const request = this.dice.pick(this.#verbs())();
      if (request) return request;
    }
  }

  /** The same body once more. */
  again(spec) {
    return this.#put(spec);
  }

  #put(spec) {
    return this.request('PUT', this.node + this.pathOf(spec), { [spec.kind]: [BODIES[spec.kind](spec)] }, [spec]);
  }

  #verbs() {
    const { dice, node, api, config } = this;
    const all = [...config.values()];
    const old = dice.pick(all);
    const spec = this.entry();
    const flow = this.flow();
    const { table } = flow;
    const inTable = this.specs('flow', table);
    const merges = isMergeable(config.get(nameOf(flow)), flow);
    const isNew = !config.has(nameOf(spec));
    const tablePath = `${node}/table=${table}`;
    const sameTable = () =>
      this.flow(this.target.hasPipeline ? (table === 1 ? 7 + dice.below(2) : 1 + dice.below(6)) : undefined);
    const leaf = (name, value) =>
      old?.kind === 'flow' &&
      this.request(dice.pick(['PUT', 'PATCH']), `${node}${this.pathOf(old)}/${name}`, { [name]: value }, [
        { ...old, [name]: value },
      ]);
    const draft = `/restconf/config/opendaylight-inventory:nodes/node/${this.target.id}/table/${table}/flow/${flow.id}`;
    return [
      ...Array(4).fill(() => this.#put(spec)),
      () => old && this.#put(old),
      () => this.request('PUT', draft, { flow: [flowBody(flow)] }, [flow]),
      () => merges && this.request('PATCH', node + this.pathOf(flow), { flow: [flowBody(flow)] }, [flow]),
      () => merges && this.request('PATCH', tablePath, { table: [{ id: table, flow: [flowBody(flow)] }] }, [flow]),
      () => merges && this.request('PATCH', node, { node: [this.nodeBody([flow])] }, [flow]),
      () => merges && this.request('PATCH', NODES, { nodes: { node: [this.nodeBody([flow])] } }, [flow]),
      () =>
        isNew &&
        this.request(
          'POST',
          spec.kind === 'flow' ? `${node}/table=${spec.table}` : node,
          { [spec.kind]: [BODIES[spec.kind](spec)] },
          [spec],
        ),
      () => leaf('priority', dice.pick([100, 200])),
      () => leaf('cookie', old?.cookie ^ 1),
      () =>
        old?.hard > 0 &&
        this.request('DELETE', `${node}${this.pathOf(old)}/hard-timeout`, undefined, [{ ...old, hard: 0 }]),
      ...Array(2).fill(() => old && this.request('DELETE', node + this.pathOf(old), undefined, [], [old])),
      () =>
        old &&
        this.request(
          'DELETE',
          `${api}/${old.kind}s/${old.kind === 'flow' ? `${old.table}/` : ''}${old.id}`,
          undefined,
          [],
          [old],
        ),
      () => inTable.length > 0 && dice.oneIn(2) && this.request('DELETE', tablePath, undefined, [], inTable),
      () => all.length > 0 && dice.oneIn(4) && this.request('DELETE', node, undefined, [], all),
      () => {
        const flows = this.reworked(inTable, sameTable);
        return this.request('PUT', tablePath, { table: [{ id: table, flow: flows.map(flowBody) }] }, flows, inTable);
      },
      () => {
        const specs = this.reworked(all, () => this.entry());
        return this.request('PUT', dice.pick([node, `${api}/config`]), { node: [this.nodeBody(specs)] }, specs, all);
      },
      () => {
        const specs = this.reworked([], () => this.entry());
        return specs.length > 0 && this.request('PATCH', `${api}/config`, { node: [this.nodeBody(specs)] }, specs);
      },
      () => {
        const gone = dice.oneIn(2) ? inTable : inTable.slice(0, 1);
        const target = gone === inTable ? `/table=${table}` : gone[0] && this.pathOf(gone[0]);
        const edits = [
          ...(target ? [{ operation: 'remove', target }] : []),
          { operation: 'replace', target: this.pathOf(spec), value: { [spec.kind]: [BODIES[spec.kind](spec)] } },
        ];
        const body = {
          'ietf-yang-patch:yang-patch': {
            'patch-id': 'p',
            edit: edits.map((edit, n) => ({ 'edit-id': `e${n}`, ...edit })),
          },
        };
        return this.request('PATCH', node, body, [spec], gone, { 'content-type': 'application/yang-patch+json' });
      },
    ];
  }
}
