// Random tables and packets in ovs-ofctl's notation. Values come from small sets, so that packets often match.

export const EDGE_PORTS = [1, 2, 3];
export const PATCH_PORTS = [4, 5, 6];
const ABSENT_PORT = 9;
const TABLES = 4;

const MACS = ['02:00:00:00:00:01', '02:00:00:00:00:02', '02:00:00:00:01:01', 'ff:ff:ff:ff:ff:ff'];
const ADDRESSES = ['10.0.0.1', '10.0.0.2', '10.0.1.1', '192.168.0.1'];
const PREFIXES = [...ADDRESSES, '10.0.0.0/24', '10.0.0.0/8'];
const IPV6_ADDRESSES = ['2001:db8::1', '2001:db8::2', '2001:db8:1::1'];
const TRANSPORT_PORTS = [22, 80, 81];
const VLANS = [10, 11];
const LABELS = [100, 101];

/** What a flow's match, and its actions so far, say for certain about the packet. */
interface Known {
  protocol: string;
  tags: number;
  /** How many tags there may be at the most. */
  mostTags: number;
  labels: number;
}

export class RandomPipeline {
  readonly #random: () => number;
  /** Open vSwitch 3.1 may abort when `ct` meets an action set that is not empty, so a pipeline has one or the other. */
  readonly usesConntrack: boolean;
  /** The ids of this switch's groups. A group refers only to those before it. */
  #groups: number[] = [];

  constructor(random: () => number) {
    this.#random = random;
    this.usesConntrack = this.chance(0.25);
  }

  chance(probability: number): boolean {
    return this.#random() < probability;
  }

  upTo(most: number): number {
    return Math.floor(this.#random() * (most + 1));
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.upTo(items.length - 1)];
  }

  packet(): string {
    const protocol = this.pick(['tcp', 'tcp', 'udp', 'icmp', 'arp', 'tcp6', 'mpls']);
    const fields = [
      `in_port=${this.pick(EDGE_PORTS)}`,
      protocol,
      `dl_src=${this.pick(MACS.slice(0, 3))}`,
      `dl_dst=${this.pick(MACS)}`,
    ];
    if (this.chance(0.3)) fields.push(`dl_vlan=${this.pick(VLANS)},dl_vlan_pcp=${this.upTo(1)}`);
    const ttl = this.pick([1, 2, 3, 5]);
    if (protocol === 'arp')
      fields.push(`arp_op=${this.upTo(1) + 1},arp_spa=${this.pick(ADDRESSES)},arp_tpa=${this.pick(ADDRESSES)}`);
    else if (protocol === 'mpls')
      fields.push(`mpls_label=${this.pick(LABELS)},mpls_tc=${this.upTo(1)},mpls_bos=1,mpls_ttl=${ttl}`);
    else {
      const [prefix, pool] = protocol === 'tcp6' ? ['ipv6', IPV6_ADDRESSES] : ['nw', ADDRESSES];
      fields.push(
        `${prefix}_src=${this.pick(pool)},${prefix}_dst=${this.pick(pool)},nw_ttl=${ttl},nw_tos=${this.upTo(1) * 4}`,
      );
      const transport = protocol.slice(0, 3);
      if (protocol === 'icmp') fields.push('icmp_type=8');
      else fields.push(`${transport}_src=${this.pick(TRANSPORT_PORTS)},${transport}_dst=${this.pick(TRANSPORT_PORTS)}`);
    }
    return fields.join(',');
  }

  /** One table of OpenFlow 1.0. */
  oldFlows(): string[] {
    return Array.from({ length: 3 + this.upTo(8) }, (_, priority) => {
      const { text, known } = this.#match(priority === 0 ? 0 : 0.25, false);
      const rewrites = (): string[] => [
        ...[
          `mod_vlan_vid:${this.pick(VLANS)}`,
          `mod_vlan_pcp:${this.upTo(1)}`,
          'strip_vlan',
          `mod_dl_dst:${this.pick(MACS)}`,
        ],
        ...(/^(ip|tcp|udp|icmp)$/.test(known.protocol)
          ? [`mod_nw_dst:${this.pick(ADDRESSES)}`, `mod_nw_tos:${this.upTo(1) * 4}`, 'dec_ttl']
          : []),
        ...(/^(tcp|udp)$/.test(known.protocol) ? [`mod_tp_dst:${this.pick(TRANSPORT_PORTS)}`] : []),
      ];
      const actions = Array.from({ length: this.upTo(3) }, () =>
        this.chance(0.6) ? this.pick(rewrites()) : this.#output(),
      );
      return `priority=${priority}${text} actions=${[...actions, this.#output()]}`;
    });
  }

  /** Groups with ids from `firstId` on, for the flows that are made next. */
  groups(firstId: number): string[] {
    this.#groups = [];
    return Array.from({ length: this.upTo(4) }, (_, index) => {
      const type = this.pick(['all', 'select', 'ff', 'indirect']);
      const buckets = Array.from({ length: type === 'indirect' ? 1 : this.upTo(3) }, () => {
        const watch =
          this.#groups.length > 0 && this.chance(0.2)
            ? `watch_group:${this.pick(this.#groups)},`
            : `watch_port:${this.pick(EDGE_PORTS)},`;
        const settings =
          type === 'ff'
            ? watch
            : type === 'select'
              ? `weight:${1 + this.upTo(2)},${this.chance(0.3) ? watch : ''}`
              : '';
        return `,bucket=${settings}actions=${this.#actionSet({ protocol: '', tags: 0, mostTags: 2, labels: 0 })}`;
      });
      this.#groups.push(firstId + index);
      return `group_id=${firstId + index},type=${type}${buckets.join('')}`;
    });
  }

  /** Several tables of OpenFlow 1.3. No two flows of a table have one priority, but for the clauses of a conjunction. */
  flows(): string[] {
    return Array.from({ length: TABLES }, (_, table) => {
      const count = 2 + this.upTo(6);
      const flows = Array.from({ length: count }, (_, index) => {
        const { text, known } = this.#match(index === 0 && this.chance(0.85) ? 0 : 0.2, true, table);
        return `table=${table},priority=${2 * index}${text} actions=${this.#instructions(table, known)}`;
      });
      return this.chance(0.3) ? [...flows, ...this.#conjunction(table, 2 * this.upTo(count) + 1)] : flows;
    }).flat();
  }

  #conjunction(table: number, priority: number): string[] {
    const dimensions = [
      MACS.map((mac) => `dl_dst=${mac}`),
      ADDRESSES.map((address) => `ip,nw_src=${address}`),
      [1, 2, 3, 4, 5].map((port) => `in_port=${port}`),
    ].slice(this.upTo(1));
    const clauses = dimensions.flatMap((values, index) =>
      values
        .filter(() => this.chance(0.7))
        .map((value) => `${value} actions=conjunction(7,${index + 1}/${dimensions.length})`),
    );
    const known = { protocol: '', tags: 0, mostTags: 2, labels: 0 };
    const result = `priority=${this.pick([priority, 101])},conj_id=7 actions=${this.#instructions(table, known)}`;
    return [...clauses.map((clause) => `priority=${priority},${clause}`), result].map(
      (flow) => `table=${table},${flow}`,
    );
  }

  /** `density` is the chance of each field. */
  #match(density: number, extended: boolean, table = 0): { text: string; known: Known } {
    const protocols = extended
      ? ['ip', 'ip', 'tcp', 'udp', 'icmp', 'arp', 'tcp6', 'mpls', 'mpls']
      : ['ip', 'tcp', 'udp', 'arp'];
    const protocol = this.chance(density * 3) ? this.pick(protocols) : '';
    const known: Known = { protocol, tags: 0, mostTags: 2, labels: Number(protocol === 'mpls') };
    const fields = [`in_port=${this.pick([...EDGE_PORTS, ...PATCH_PORTS])}`, `dl_dst=${this.pick(MACS)}`];
    if (extended)
      fields.push(
        this.pick(['dl_src=02:00:00:00:00:00/ff:ff:ff:ff:ff:00', 'dl_src=00:00:00:00:00:01/00:00:00:00:00:01']),
      );
    if (/^(ip|tcp|udp|icmp)$/.test(protocol))
      fields.push(`nw_dst=${this.pick(PREFIXES)}`, `nw_src=${this.pick(PREFIXES)}`, `nw_tos=${this.upTo(1) * 4}`);
    if (extended && /^(ip|tcp6?)$/.test(protocol)) fields.push(`nw_ttl=${1 + this.upTo(3)}`);
    if (/^(tcp6?|udp)$/.test(protocol))
      fields.push(`tp_dst=${this.pick(extended ? [...TRANSPORT_PORTS, '0x50/0xfffe'] : TRANSPORT_PORTS)}`);
    if (protocol === 'tcp6') fields.push(`ipv6_dst=${this.pick([...IPV6_ADDRESSES, '2001:db8::/48'])}`);
    if (protocol === 'arp') fields.push(`arp_tpa=${this.pick(PREFIXES)}`, `arp_op=${1 + this.upTo(1)}`);
    if (protocol === 'mpls')
      fields.push(`mpls_label=${this.pick([...LABELS, 0])}`, `mpls_tc=${this.upTo(1)}`, `mpls_bos=${this.upTo(1)}`);
    if (table > 0) {
      const registers = [
        `reg0=${this.upTo(2)}`,
        `reg1=${this.upTo(1)}/1`,
        `xreg0=0x${this.upTo(1)}00000000/0x100000000`,
      ];
      fields.push(
        this.pick(registers),
        `metadata=${this.upTo(3)}/${this.pick([1, 3])}`,
        this.pick(['ct_state=+trk', 'ct_state=-trk', `actset_output=${this.pick(EDGE_PORTS)}`]),
      );
    }
    const chosen = fields.filter(() => this.chance(density * 0.75));
    if (this.chance(density * 2)) {
      known.tags = this.upTo(1);
      known.mostTags = known.tags * 2;
      chosen.push(
        known.tags === 0
          ? 'vlan_tci=0'
          : `dl_vlan=${this.pick(VLANS)}${this.chance(0.3) ? `,dl_vlan_pcp=${this.upTo(1)}` : ''}`,
      );
    }
    return { text: [protocol, ...chosen].map((field) => field && `,${field}`).join(''), known };
  }

  #output(): string {
    if (this.chance(0.12))
      return this.pick(['FLOOD', 'ALL', 'IN_PORT', 'CONTROLLER', 'LOCAL', `output:${ABSENT_PORT}`]);
    return `output:${this.pick(this.chance(0.45) ? PATCH_PORTS : EDGE_PORTS)}`;
  }

  #exit(): string {
    return this.#groups.length > 0 && this.chance(0.3) ? `group:${this.pick(this.#groups)}` : this.#output();
  }

  /** A change of the packet that suits what is known of it, which it updates. */
  #rewrite(known: Known): string {
    const { protocol } = known;
    const pushVlan = (): string => {
      known.tags++;
      known.mostTags++;
      return `push_vlan:0x8100,set_field:${0x1000 + this.pick(VLANS)}->vlan_vid`;
    };
    const pushMpls = (): string => {
      Object.assign(known, { protocol: 'pushed', labels: known.labels + 1 });
      return `push_mpls:0x8847${this.chance(0.7) ? `,set_field:${this.pick(LABELS)}->mpls_label` : ''}`;
    };
    const popVlan = (): string => {
      known.tags--;
      return 'pop_vlan';
    };
    const options: (string | (() => string))[] = [
      `set_field:${this.pick(MACS)}->eth_dst`,
      `load:${this.upTo(2)}->reg${this.upTo(1)}[]`,
    ];
    if (known.mostTags < 2) options.push(pushVlan, pushVlan);
    if (known.tags > 0) options.push(popVlan, popVlan, `set_field:${this.upTo(1)}->vlan_pcp`);
    if (/^(ip|tcp|udp|icmp)$/.test(protocol)) {
      options.push(
        'dec_ttl',
        'dec_ttl',
        pushMpls,
        `set_field:${this.pick(ADDRESSES)}->ip_dst`,
        `set_field:${this.upTo(1)}->ip_dscp`,
        `mod_nw_ttl:${1 + this.upTo(3)}`,
      );
    }
    if (protocol === 'tcp6') options.push('dec_ttl', pushMpls, `set_field:${this.pick(IPV6_ADDRESSES)}->ipv6_dst`);
    if (/^(tcp|udp)$/.test(protocol)) options.push(`set_field:${this.pick(TRANSPORT_PORTS)}->${protocol}_dst`);
    if (protocol === 'arp') options.push(`set_field:${this.pick(ADDRESSES)}->arp_tpa`, 'move:arp_spa[]->arp_tpa[]');
    if (known.labels > 0)
      options.push(
        'dec_mpls_ttl',
        `set_mpls_ttl:${1 + this.upTo(2)}`,
        `set_field:${this.pick(LABELS)}->mpls_label`,
        `set_field:${this.upTo(1)}->mpls_tc`,
      );
    if (protocol === 'pushed' && known.labels === 1) options.push(pushMpls);
    if (known.labels === 2) {
      options.push(() => {
        known.labels--;
        return 'pop_mpls:0x8847';
      });
    }
    const option = this.pick(options);
    return typeof option === 'string' ? option : option();
  }

  /** In any order, since a set has its own. */
  #actionSet(known: Known): string {
    const rewrites = Array.from({ length: this.upTo(2) }, () => this.#rewrite({ ...known }));
    const exits = Array.from({ length: this.pick([0, 1, 1, 1, 1, 2]) }, () => this.#exit());
    return (this.chance(0.5) ? [...rewrites, ...exits] : [...exits, ...rewrites]).join(',') || 'drop';
  }

  #extension(table: number, known: Known, depth: number): string {
    const later = Math.min(TABLES, table + 1 + this.upTo(1));
    const options = [
      () => `resubmit(,${later})`,
      () => `resubmit(${this.pick(EDGE_PORTS)},${this.chance(0.97) ? later : this.upTo(table)})`,
      () => (depth < 2 ? `clone(${this.#actions(table, { ...known }, depth + 1).concat(this.#exit())})` : 'note:00'),
      () =>
        this.pick([
          'move:eth_src[0..1]->reg0[0..1]',
          'move:reg0[0..1]->metadata[0..1]',
          'move:eth_src[]->eth_dst[]',
          'load:1->xreg0[32]',
        ]),
      () =>
        this.pick([
          'push:reg0[],pop:reg1[]',
          'push:eth_src[],push:eth_dst[],pop:eth_src[],pop:eth_dst[]',
          'push:reg1[]',
          'pop:reg0[]',
        ]),
      () =>
        this.pick([
          'output:reg0[0..15]',
          `load:${this.pick([0, ...EDGE_PORTS])}->in_port[]`,
          'bundle(eth_src,0,active_backup,ofport,members:1,2,3)',
          'exit',
        ]),
    ];
    const track = (): string => `ct(table=${later})`;
    if (this.usesConntrack && /^(ip|tcp6?|udp)$/.test(known.protocol)) options.push(track, track, track);
    return this.pick(options)();
  }

  #actions(table: number, known: Known, depth = 0): string[] {
    return Array.from({ length: this.upTo(4) }, () => {
      if (this.chance(0.45)) return this.#rewrite(known);
      return this.chance(0.5) ? this.#exit() : this.#extension(table, known, depth);
    });
  }

  #instructions(table: number, known: Known): string {
    if (known.protocol === 'mpls' && this.chance(0.2)) return `pop_mpls:0x0800,output:${this.pick(EDGE_PORTS)}`;
    const steps = this.#actions(table, known);
    if (this.chance(0.08)) steps.push('clear_actions');
    if (!this.usesConntrack && this.chance(0.4)) steps.push(`write_actions(${this.#actionSet(known)})`);
    if (this.chance(0.25)) steps.push(`write_metadata:${this.upTo(3)}/${this.pick([1, 3, 0xff])}`);
    if (table < TABLES - 1 && this.chance(0.6)) steps.push(`goto_table:${table + 1 + this.upTo(1)}`);
    return steps.join(',') || 'drop';
  }
}
