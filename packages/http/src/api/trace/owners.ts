import type { ConfigTree } from '@weir/datastore';
import { formatFlow } from '@weir/openflow';
import type { Assumptions, Rule } from '@weir/pipeline';
import type { Api } from '../types.ts';

export type FlowReport = NonNullable<Api<'Check'>['findings'][number]['flow']>;

/** The built-in applications that read packet-ins without ever sending them on. */
const LISTENERS = ['table-miss', 'host-tracker', 'topology'];

export function describeRule({ id, flow }: Rule): Omit<FlowReport, 'owner'> {
  return { id, table: flow.tableId, priority: flow.priority, text: formatFlow(flow) };
}

/** Who put a flow on its switch. */
export class Owners {
  readonly #config: ConfigTree;
  readonly #applications: { name: string; cookies: readonly bigint[] }[];

  constructor(config: ConfigTree, applications: { name: string; cookies: readonly bigint[] }[]) {
    this.#config = config;
    this.#applications = applications;
  }

  /** What the running applications do with a packet-in, as far as Weir knows them. */
  get forwarding(): Assumptions['controller'] {
    const names = this.#applications.map(({ name }) => name);
    if (names.includes('l2switch')) return 'learning';
    return names.every((name) => LISTENERS.includes(name)) ? 'drop' : 'unknown';
  }

  async describe(node: string, rule: Rule): Promise<FlowReport> {
    const stored = await this.#config.get({ node, kind: 'flow', table: rule.flow.tableId, id: rule.id });
    const application = this.#applications.find(({ cookies }) => cookies.includes(rule.flow.cookie));
    return { ...describeRule(rule), owner: stored === undefined ? (application?.name ?? 'foreign') : 'config' };
  }
}
