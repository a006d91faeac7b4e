import type { Version } from '../../src/index.ts';

// Random entries in the words of ovs-fields(7) and ovs-actions(7). Nothing here is taken from the parser's tables.

/** The tunnel options that the entries use, for `ovs-ofctl add-tlv-map`. */
export const TLV_MAP = '{class=0xffff,type=0,len=4}->tun_metadata0,{class=0xffff,type=1,len=24}->tun_metadata63';
/** Flows use the groups and meters from 1 up to this, and the ports `p1` to `p3` by name. */
export const REFERENCED = 3;

type Make = () => string;

/** A field: its names, its width, and `m` if it takes a mask and `w` if it can be written. */
type Spec = [names: string, style: number | 'mac' | 'ip' | 'ip6', access: string, header?: string];

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

// biome-ignore format: a list of fields
const METADATA: Spec[] = [
  ['metadata', 64, 'mw', 'OXM_OF_METADATA'], ['pkt_mark', 32, 'mw', 'NXM_NX_PKT_MARK'], ['tun_id tunnel_id', 64, 'mw', 'NXM_NX_TUN_ID'],
  ['tun_src', 'ip', 'mw', 'NXM_NX_TUN_IPV4_SRC'], ['tun_dst', 'ip', 'mw', 'NXM_NX_TUN_IPV4_DST'], ['tun_ipv6_src', 'ip6', 'mw'], ['tun_ipv6_dst', 'ip6', 'mw', 'NXM_NX_TUN_IPV6_DST'],
  ['tun_gbp_id', 16, 'mw', 'NXM_NX_TUN_GBP_ID'], ['tun_gbp_flags', 8, 'mw'], ['tun_erspan_idx', 20, 'mw', 'NXOXM_ET_ERSPAN_IDX'], ['tun_erspan_ver', 4, 'w'],
  ['tun_erspan_dir', 1, 'w'], ['tun_erspan_hwid', 6, 'w'], ['tun_gtpu_flags', 8, 'm'], ['tun_gtpu_msgtype', 8, 'm'],
  ['tun_metadata0', 32, 'mw', 'NXM_NX_TUN_METADATA0'], ['tun_metadata63', 192, 'mw'], ['ct_zone', 16, '', 'NXM_NX_CT_ZONE'], ['ct_mark', 32, 'm', 'NXM_NX_CT_MARK'],
  ['ct_label', 128, 'm', 'NXM_NX_CT_LABEL'], ['conj_id', 32, ''],
  ['eth_src dl_src', 'mac', 'mw', 'NXM_OF_ETH_SRC'], ['eth_dst dl_dst', 'mac', 'mw', 'OXM_OF_ETH_DST'],
];
const REGISTERS: Spec[][] = [
  range(16).map((n) => [`reg${n}`, 32, 'mw', `NXM_NX_REG${n}`]),
  range(8).map((n) => [`xreg${n}`, 64, 'mw', `OXM_OF_PKT_REG${n}`]),
  range(4).map((n) => [`xxreg${n}`, 128, 'mw', `NXM_NX_XXREG${n}`]),
];
// biome-ignore format: a list of fields
const IP: Spec[] = [['ip_dscp', 6, 'w', 'OXM_OF_IP_DSCP'], ['nw_ecn ip_ecn', 2, 'w', 'NXM_NX_IP_ECN'], ['nw_ttl', 8, 'w', 'NXM_NX_IP_TTL']];
// biome-ignore format: a list of fields
const IPV4: Spec[] = [...IP, ['nw_src ip_src', 'ip', 'mw', 'NXM_OF_IP_SRC'], ['nw_dst ip_dst', 'ip', 'mw', 'OXM_OF_IPV4_DST']];
// biome-ignore format: a list of fields
const IPV6: Spec[] = [...IP, ['ipv6_src', 'ip6', 'mw', 'NXM_NX_IPV6_SRC'], ['ipv6_dst', 'ip6', 'mw'], ['ipv6_label', 20, 'mw', 'NXM_NX_IPV6_LABEL']];
// biome-ignore format: a list of fields
const ARP: Spec[] = [['arp_op', 8, 'w'], ['arp_spa', 'ip', 'mw', 'NXM_OF_ARP_SPA'], ['arp_tpa', 'ip', 'mw'], ['arp_sha', 'mac', 'mw', 'NXM_NX_ARP_SHA'], ['arp_tha', 'mac', 'mw']];
// biome-ignore format: a list of fields
const MPLS: Spec[] = [['mpls_label', 20, 'w', 'OXM_OF_MPLS_LABEL'], ['mpls_tc', 3, 'w'], ['mpls_bos', 1, ''], ['mpls_ttl', 8, 'w', 'NXM_NX_MPLS_TTL']];
// biome-ignore format: a list of fields
const NSH: Spec[] = [
  ['nsh_flags', 2, 'w'], ['nsh_ttl', 6, 'w'], ['nsh_np', 2, ''], ['nsh_spi nsp', 24, 'w', 'NXOXM_NSH_SPI'], ['nsh_si nsi', 8, 'w'],
  ...range(4).map((n): Spec => [`nsh_c${n + 1} nshc${n + 1}`, 32, 'mw', `NXOXM_NSH_C${n + 1}`]),
];
// biome-ignore format: a list of fields
const ND: Spec[] = [['nd_target', 'ip6', 'mw', 'NXM_NX_ND_TARGET'], ['nd_reserved', 32, 'w', 'ERICOXM_OF_ICMPV6_ND_RESERVED'], ['nd_options_type', 8, 'w']];
const ports = (name: string): Spec[] => ['src', 'dst'].map((side) => [`${name}_${side}`, 16, 'mw']);
const icmp = (name: string): Spec[] => ['type', 'code'].map((part) => [`${name}_${part}`, 7, 'w']);

// biome-ignore format: a line for each protocol
const PROTOCOLS: [word: string, fields: Spec[], on10?: true][] = [
  ['', [], true], ['dl_type=0x88cc', [], true], ['eth_type=0x88b5', [], true],
  ['ip', IPV4, true], ['ip,nw_proto=47', IPV4, true], ['ipv4,ip_proto=89', IPV4, true], ['icmp', [...IPV4, ...icmp('icmp')], true],
  ['tcp', [...IPV4, ...ports('tcp')], true], ['udp', [...IPV4, ...ports('udp')], true], ['sctp', [...IPV4, ...ports('sctp')]],
  ['ipv6', IPV6], ['icmp6', [...IPV6, ...icmp('icmpv6')]],
  ['tcp6', [...IPV6, ...ports('tcp')]], ['udp6', [...IPV6, ...ports('udp')]], ['sctp6', [...IPV6, ...ports('sctp')]],
  ['icmp6,icmp_type=135', [...IPV6, ...ND, ['nd_sll', 'mac', 'mw']]], ['icmp6,icmpv6_type=136,icmp_code=0', [...IPV6, ...ND, ['nd_tll', 'mac', 'mw']]],
  ['arp', ARP, true], ['rarp', ARP], ['mpls', MPLS], ['mplsm', MPLS], ['dl_type=0x894f', NSH],
];
const MATCHED_ON_10 = /^(?:eth_(?:src|dst)|nw_(?:src|dst)|ip_dscp|arp_(?:op|spa|tpa)|tcp|udp|icmp_)/;
// In multipath, bundle and learn, ovs-ofctl reads most numbers only in decimal.
const HASHES = ['eth_src', 'symmetric_l4', 'symmetric_l3l4', 'symmetric_l3l4+udp', 'nw_src', 'nw_dst', 'symmetric_l3'];
/** Words that go together with few others. */
const RARE_FLOWS = [
  'tun_metadata0,actions=1',
  'tun_metadata0=0x5/0xffffffff,actions=load:7->tun_metadata0[0..31]',
  'packet_type=(1,0x800),nw_src=10.0.0.1,nw_proto=6,tp_dst=80,actions=encap(ethernet),mod_dl_dst:0:1:2:3:4:5,1',
  'eth,in_port=*,dl_src=*,actions=TABLE',
  'arp,nw_proto=2,nw_dst=10.0.0.0/255.0.255.0,actions=output_reg:reg0[0..15]',
  'icmp,tp_src=8,tp_dst=0,actions=load(1->reg0),note(01.02)',
  'udp,tcp_dst=53,ct_state=+trk+est,actions=resubmit(,5,ct),resubmit(2,,ct)',
  'ip,ct_state=+new-est-rel-rpl-inv+trk-snat-dnat,actions=ct(commit,exec(load:1->ct_mark[0]),nat(src=10.0.0.1))',
  'ipv6,ipv6_src=::ffff:10.0.0.1/120,reg0[0..3]=1,reg0[8]=1,actions=clone(drop),write_actions(drop)',
  'dl_vlan_pcp=3,actions=set_field:0x1003/0x100f->vlan_vid',
];
const WIDTHS = { mac: 48, ip: 32, ip6: 128 };

export class RandomNotation {
  readonly #on13: boolean;
  #state: number;

  constructor(seed: number, version: Version) {
    this.#state = seed;
    this.#on13 = version === 4;
  }

  /** A flow with this priority, which tells it apart from the others. */
  flow(priority: number): string {
    if (this.#on13 && this.#chance(25)) return `priority=${priority},${this.#pick(RARE_FLOWS)}`;
    const [protocol, own] = this.#pick(PROTOCOLS.filter(([, , on10]) => on10 || this.#on13));
    const fields = [
      ...own,
      ...own,
      ...METADATA,
      ...this.#pick(REGISTERS)
        .slice(this.#below(4))
        .filter(() => this.#chance(2)),
    ];
    const tagged = this.#chance(4);
    const table = this.#on13 ? this.#below(4) : 0;
    const words = [
      `priority=${priority}`,
      ...this.#some(2, [
        () => `cookie=${this.#number(64)}`,
        () => `idle_timeout=${3000 + this.#below(999)}`,
        () => `hard_timeout=${3000 + this.#below(999)}`,
        () => 'send_flow_rem',
        ...(this.#on13 ? [() => 'no_packet_counts', () => 'no_byte_counts', () => 'reset_counts'] : []),
      ]),
      this.#on13 ? `table=${table}` : '',
      protocol,
      ...this.#match(protocol, fields, tagged),
    ];
    // Open vSwitch 3.1 crashes when it reports the removal of a flow that matches a tunnel option.
    const omitted = words.some((word) => word.startsWith('tun_metadata')) ? 'send_flow_rem' : '';
    const head = words.filter((word) => word !== '' && word !== omitted);
    const actions = this.#instructions(protocol, fields, tagged, table);
    return `${head.join(this.#pick([',', ', ', ' ']))}${this.#pick([',', ' '])}actions=${actions}`;
  }

  group(id: number): string {
    const type = this.#pick(['all', 'select', 'indirect', 'ff', 'fast_failover']);
    const buckets = range(type === 'indirect' ? 1 : this.#below(4)).map((index) => {
      const options = [
        this.#chance(4) ? `bucket_id:${index},` : '',
        type === 'select' && this.#chance(2) ? `weight${this.#pick([':', '='])}${this.#below(200)},` : '',
        type[0] === 'f' ? `watch_port:${this.#port()},` : '',
        this.#pick(['', 'actions=']),
      ];
      const changes = this.#some(2, [
        () => `mod_dl_dst:${this.#value('mac')}`,
        () => `mod_vlan_vid:${this.#number(12)}`,
        () => `set_field:${this.#value('ip')}->ip_dst`,
        () => `load:${this.#number(8)}->${this.#register(8)}`,
        () => `ct(commit,table=9,zone=${this.#register(16)},nat(dst=10.0.0.${this.#below(256)}:80))`,
      ]);
      return `,bucket=${options.join('')}${[...changes, `output:${this.#port()}`].join(',')}`;
    });
    return `group_id=${id},type=${type}${buckets.join('')}`;
  }

  meter(id: number): string {
    const burst = this.#chance(2);
    const words = [`meter=${id}`, this.#pick(['kbps', 'pktps']), burst && 'burst', this.#chance(2) && 'stats'];
    const band = [`${this.#pick(['band', 'bands'])}=type=drop`, `rate=${1 + this.#below(9999)}`];
    return [...words, ...band, burst && `burst_size=${1 + this.#below(999)}`]
      .filter(Boolean)
      .join(this.#pick([',', ' ']));
  }

  #match(protocol: string, fields: Spec[], tagged: boolean): string[] {
    const on13 = this.#on13;
    const usable = [...new Set(fields)].filter(([names]) => on13 || MATCHED_ON_10.test(names));
    const words = this.#some(
      4,
      usable.map(([names, style, access]) => () => {
        let name = this.#pick(names.split(' '));
        if (this.#chance(2)) name = name.replace(/^(?:tcp|udp|sctp)_/, 'tp_').replace('arp_spa', 'nw_src');
        if (name === 'ip_dscp' && this.#chance(2)) return `nw_tos=${this.#below(64) * 4}`;
        if (!on13) return `${name}=${this.#value(style)}${style === 'ip' ? `/${1 + this.#below(32)}` : ''}`;
        if (/reg/.test(name) && this.#chance(4)) return `${name}[4..11]=${this.#number(8)}`;
        return `${name}=${this.#masked(style, access)}`;
      }),
    );
    const tags = [() => `dl_vlan=${this.#below(3)}`, () => `dl_vlan=${this.#number(12)},dl_vlan_pcp=${this.#below(8)}`];
    if (on13) {
      tags.push(
        () => `vlan_vid=${4096 + this.#below(4096)},vlan_pcp=${this.#below(8)}`,
        () => `vlan_tci=${this.#pick(['0x1000/0x1000', '0x1100/0x1f00', '0xb00a', '0x5000/0xf000'])}`,
        () => 'vlan_vid=0x1010/0x10f0',
      );
    }
    if (tagged) words.push(this.#pick(tags)());
    else if (this.#chance(8)) words.push(this.#pick(['dl_vlan=0xffff', 'vlan_tci=0']));
    if (this.#chance(3))
      words.push(
        `${on13 && this.#chance(4) ? 'in_port_oxm' : 'in_port'}=${this.#pick([this.#port(), 'LOCAL', 'controller'])}`,
      );
    if (!on13) return words;
    const extras = [
      () => `tun_flags=${this.#pick(['+oam', '-oam', 'oam', '1/1'])}`,
      () => `actset_output=${this.#pick([this.#port(), 'UNSET', 'NORMAL'])}`,
      () => `ct_state=${this.#pick(['-trk', '+trk+new-est', '+rel+rpl-inv', '+snat-dnat', 'trk|est', '0x21/0x23'])}`,
    ];
    if (/^(?:ip|tcp|udp|sctp|icmp)/.test(protocol)) {
      const [family, style] = /^\w+6/.test(protocol) ? (['ipv6', 'ip6'] as const) : (['nw', 'ip'] as const);
      extras[2] = this.#pick([
        extras[2],
        () => `ct_state=+trk+est,ct_${family}_src=${this.#masked(style, 'm')},ct_${family}_dst=${this.#value(style)}`,
        () => `ct_state=+trk-inv,ct_nw_proto=17,ct_tp_src=${this.#masked(16, 'm')},ct_tp_dst=${this.#number(16)}`,
      ]);
      const later = /^ip(?:v6)?$/.test(protocol) ? ['later'] : [];
      extras.push(
        () => `${this.#pick(['nw_frag', 'ip_frag'])}=${this.#pick(['no', 'yes', 'first', 'not_later', ...later])}`,
      );
    }
    if (protocol.startsWith('tcp'))
      extras.push(() => `tcp_flags=${this.#pick(['+syn-ack', 'fin|psh|urg', '0x12', '+ece-cwr+ns', '4/5', '-rst'])}`);
    if (protocol === 'dl_type=0x894f') extras.push(() => `nsh_mdtype=${1 + this.#below(2)}`);
    if (protocol === '') extras.push(() => 'packet_type=(0,0)');
    return [...words, ...this.#some(this.#below(3), extras)];
  }

  #instructions(protocol: string, fields: Spec[], tagged: boolean, table: number): string {
    if (this.#chance(40)) return this.#pick(['drop', '']);
    if (this.#chance(40)) return `conjunction(${this.#number(32)},1/2),conjunction(7, 3/64),note:00.01`;
    const applied = range(1 + this.#below(4)).map(() => this.#action(protocol, fields, 0));
    if (this.#chance(3)) applied.push(this.#pick(this.#headerActions(protocol, tagged))());
    const writes = this.#chance(10);
    const last = [
      this.#on13 && this.#chance(10) && 'clear_actions',
      this.#on13 &&
        this.#chance(10) &&
        `write_actions(set_queue:${this.#number(8)},set_field:1->pkt_mark,${this.#port()})`,
      writes && `write_metadata:${this.#masked(64, 'm')}`,
      // On 1.0 both are actions, and Open vSwitch takes none after write_metadata.
      (this.#on13 || !writes) && this.#chance(10) && `goto_table:${table + 1 + this.#below(9)}`,
    ];
    const meter = this.#on13 && this.#chance(10) && `meter:${1 + this.#below(REFERENCED)}`;
    return [meter, ...applied, ...last].filter(Boolean).join(',');
  }

  /** Actions that add or remove a header, which come last since they change what may follow. */
  #headerActions(protocol: string, tagged: boolean): Make[] {
    const actions: Make[] = [
      () => `mod_vlan_vid:${this.#number(12)},mod_vlan_pcp:${this.#below(8)}`,
      () => `mod_vlan_pcp:${this.#below(8)},strip_vlan`,
      () =>
        `push_mpls:0x8847,set_mpls_label(${this.#number(20)}),set_mpls_tc:${this.#below(8)},set_mpls_ttl(9),dec_mpls_ttl`,
      () => `set_field:${this.#pick(['0', '0x1005', '0xf123'])}->vlan_tci`,
      () => `load:${this.#number(12)}->NXM_OF_VLAN_TCI[0..11]`,
    ];
    if (tagged)
      actions.push(
        () => 'pop_vlan',
        () => `set_vlan_vid:${this.#number(12)},set_vlan_pcp:${this.#below(8)}`,
      );
    if (protocol.startsWith('mpls')) actions.push(() => 'pop_mpls:0x0800,dec_ttl');
    if (!this.#on13) return actions;
    return [
      ...actions,
      () =>
        `push_vlan:${this.#pick(['0x8100', '0x88a8'])},set_field:${4096 + this.#below(4096)}->vlan_vid,set_field:3->vlan_pcp`,
      () =>
        `encap(${this.#pick(['nsh', 'nsh(md_type=1)', 'nsh(md_type=2,tlv(0x1000,10,0x12345678))'])}),dec_nsh_ttl,encap(ethernet)`,
      () => `encap(${this.#pick(['mpls', 'mpls_mc'])})`,
      () => this.#pick(['decap()', 'decap', 'decap(),decap(packet_type(ns=1,type=0x800))']),
    ];
  }

  #action(protocol: string, fields: Spec[], depth: number): string {
    const writable = fields.filter(
      ([names, , access]) => access.includes('w') && (this.#on13 || !names.startsWith('tun_m')),
    );
    const readable = fields.filter(([names]) => this.#on13 || !names.startsWith('tun_m'));
    const bits = 1 + this.#below(2);
    const setField = (): string => {
      const [names, style, access] = this.#pick(writable);
      // On 1.0 ovs-ofctl disregards the mask of a field that has an action of its own.
      return `set_field:${this.#masked(style, this.#on13 ? access : '')}->${this.#pick(names.split(' '))}`;
    };
    const hash = (): string => `${this.#pick(HASHES)},${this.#below(65536)}`;
    const members = (): string => `${this.#pick(['members', 'slaves'])}:${this.#port()},${this.#port()}`;
    const algorithm = (): string => this.#pick(['active_backup', 'hrw']);
    const actions: Make[] = [
      () => this.#pick([this.#port(), `output:${this.#port()}`, `OUTPUT=${this.#port()}`]),
      () => this.#pick(['normal', 'FLOOD', 'all', 'LOCAL', 'in_port', 'output:IN_PORT', 'output:controller']),
      () => this.#pick(['controller', 'CONTROLLER:128', 'controller(max_len=64)', 'controller(reason=no_match,id=7)']),
      () =>
        `controller(${this.#some(3, [() => 'reason=invalid_ttl', () => 'max_len=99', () => 'id=2', () => 'userdata=01.02.ff', () => 'pause', () => 'meter_id=1'])})`,
      () => `output(port=${this.#port()},max_len=${14 + this.#below(2000)})`,
      () => `output:${this.#subfield(readable, bits)}`,
      () => this.#pick([`enqueue:1:${this.#number(8)}`, 'enqueue(2,7)']),
      () => `set_queue:${this.#number(32)},pop_queue`,
      () => `bundle(${hash()},${algorithm()},ofport,${members()})`,
      () => `bundle_load(${hash()},${algorithm()},ofport,${this.#register(16)},${members()})`,
      () =>
        `multipath(${hash()},${this.#pick(['modulo_n', 'hash_threshold', 'hrw', 'iter_hash'])},${1 + this.#below(16)},${this.#below(99)},${this.#register(4)})`,
      () => this.#pick([`resubmit:${this.#port()}`, `resubmit(,${this.#below(200)})`, `resubmit(${this.#port()},9)`]),
      ...[setField, setField, setField, setField],
      () => `load:${this.#number(bits)}->${this.#subfield(writable, bits)}`,
      () => `load:${this.#number(100)}->NXM_NX_XXREG1[${this.#pick(['', '8..119'])}]`,
      () => `move:${this.#subfield(readable, bits)}->${this.#subfield(writable, bits)}`,
      () =>
        this.#pick([
          'move:NXM_OF_ETH_SRC[]->eth_dst',
          'move:in_port->reg1[0..15]',
          'load:0->NXM_OF_IN_PORT[]',
          'set_field:LOCAL->in_port',
        ]),
      () => `push:${this.#subfield(readable, bits)},pop:${this.#subfield(writable, bits)}`,
      () => `mod_dl_${this.#pick(['src', 'dst'])}:${this.#value('mac')}`,
      () =>
        this.#pick([
          `set_tunnel:${this.#number(32)}`,
          `set_tunnel:${this.#number(64)}`,
          `set_tunnel64:${this.#number(8)}`,
        ]),
      () => `check_pkt_larger(${this.#number(16)})->${this.#register(1)}`,
      () =>
        `sample(probability=${1 + this.#below(65535)},collector_set_id=1,obs_domain_id=${this.#number(32)},obs_point_id=3${this.#pick(['', ',sampling_port=2', ',ingress', ',sampling_port=1,egress'])})`,
      () => this.#pick(['note:', 'note:41.42', 'note:0102030405060708', 'exit', 'ct_clear']),
      () => this.#learn(),
      ...this.#protocolActions(protocol),
    ];
    if (depth < 2)
      actions.push(
        () => `clone(${this.#action(protocol, fields, depth + 1)},${this.#action(protocol, fields, depth + 1)})`,
      );
    if (this.#on13)
      actions.push(
        () => `group:${1 + this.#below(REFERENCED)}`,
        () => 'delete_field:tun_metadata0',
        () => 'set_field:+oam->tun_flags',
      );
    return this.#pick(actions)();
  }

  #protocolActions(protocol: string): Make[] {
    if (!/^(?:ip|tcp|udp|sctp|icmp)/.test(protocol)) return [];
    const v6 = /^\w+6/.test(protocol);
    const addresses = v6
      ? ['fe80::1', '[2001:db8::1]-[2001:db8::9]:80-90', '[::1]:53']
      : ['10.0.0.1', '10.0.0.1-10.0.0.9:1000-2000', '1.2.3.4:80'];
    const nat = (): string =>
      `nat(${this.#pick(['src', 'dst'])}=${this.#pick(addresses)}${this.#pick(['', ',persistent', ',hash', ',random'])})`;
    const marks = (): string[] =>
      this.#some(3, [
        () => `set_field:${this.#masked(32, 'm')}->ct_mark`,
        () => `load:${this.#number(32)}->NXM_NX_CT_MARK[]`,
        () => `set_field:${this.#masked(128, 'm')}->ct_label`,
        () => 'move:NXM_NX_REG0[]->NXM_NX_CT_LABEL[32..63]',
      ]);
    const actions: Make[] = [
      () => this.#pick(['dec_ttl', 'dec_ttl(1,2)', `mod_nw_ttl:${this.#number(8)}`, 'set_nw_ttl:9']),
      () => this.#pick([`mod_nw_tos:${this.#below(64) * 4}`, `mod_nw_ecn:${this.#below(4)}`, 'set_field:8->nw_tos']),
      () =>
        this.#pick([
          'ct',
          `ct(table=${this.#below(200)})`,
          `ct(nat,zone=${this.#register(16)})`,
          `ct(commit,force,zone=${this.#number(16)})`,
        ]),
      () => `ct(commit,${nat()})`,
      () => `ct(commit,${this.#pick(['', 'nat(src),'])}exec(${marks()}))`,
    ];
    if (!v6) actions.push(() => `mod_nw_${this.#pick(['src', 'dst'])}:${this.#value('ip')}`);
    if (/^(?:tcp|udp|sctp)/.test(protocol))
      actions.push(() => `mod_tp_${this.#pick(['src', 'dst'])}:${this.#number(16)}`);
    if (protocol.startsWith('tcp'))
      actions.push(
        () => `fin_timeout(idle_timeout=${this.#number(8)},hard_timeout=5)`,
        () => 'ct(commit,alg=ftp)',
      );
    if (protocol.startsWith('udp')) actions.push(() => 'ct(commit,alg=tftp)');
    return actions;
  }

  #learn(): string {
    const words = this.#some(7, [
      () => `table=${this.#below(200)}`,
      () => `priority=${this.#below(65536)}`,
      () => `idle_timeout=${this.#below(99)},hard_timeout=${this.#below(99)}`,
      () => 'fin_idle_timeout=1,fin_hard_timeout=2',
      () => `cookie=${this.#number(64)}`,
      () => this.#pick(['send_flow_rem', 'delete_learned']),
      () => `limit=${this.#below(999)}`,
      () => `result_dst=${this.#register(1)}`,
      () => 'NXM_OF_VLAN_TCI[0..11]',
      () => this.#pick(['NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[]', 'eth_dst=eth_src', `dl_dst=${this.#value('mac')}`]),
      () => `eth_type=0x800,nw_proto=6,ip_src=${this.#value('ip')},tcp_dst=${this.#number(16)}`,
      () => this.#pick(['in_port=1', 'in_port=LOCAL', `reg1[4..11]=${this.#number(8)}`, `xxreg1=${this.#number(128)}`]),
      () => `load:${this.#number(9)}->${this.#register(9)}`,
      () => 'load:NXM_NX_TUN_ID[]->NXM_NX_TUN_ID[]',
      () => 'output:NXM_OF_IN_PORT[]',
    ]);
    return `learn(${words})`;
  }

  #subfield(fields: Spec[], bits: number): string {
    const widthOf = (style: Spec[1]): number => (typeof style === 'number' ? style : WIDTHS[style]);
    const [names, style, , header] = this.#pick(fields.filter(([, each]) => widthOf(each) >= bits));
    const first = this.#below(widthOf(style) - bits + 1);
    const name = this.#pick([...names.split(' '), ...(header ? [header] : [])]);
    return bits === 1 ? `${name}[${first}]` : `${name}[${first}..${first + bits - 1}]`;
  }

  #register(bits: number): string {
    return this.#subfield(this.#pick(REGISTERS), bits);
  }

  #port(): string {
    const port = 1 + this.#below(REFERENCED);
    return this.#pick([`${port}`, `${port}`, `p${port}`, `"p${port}"`]);
  }

  #masked(style: Spec[1], access: string): string {
    if (!access.includes('m') || this.#chance(2)) return this.#value(style);
    if ((style === 'ip' || style === 'ip6') && this.#chance(2))
      return `${this.#value(style)}/${1 + this.#below(WIDTHS[style])}`;
    const bits = typeof style === 'number' ? style : WIDTHS[style];
    // A few runs of bits, since each run in a set_field becomes an action.
    const runs = BigInt.asUintN(bits, this.#integer(6) << BigInt(this.#below(bits))) | 1n;
    // ovs-ofctl takes an IPv6 mask that starts with a decimal digit for a prefix length.
    const mask = style === 'ip6' ? runs | (0xen << 124n) : runs;
    return `${this.#spell(style, this.#integer(bits) & mask)}/${this.#spell(style, mask)}`;
  }

  #value(style: Spec[1]): string {
    return this.#spell(style, this.#integer(typeof style === 'number' ? style : WIDTHS[style]));
  }

  #number(bits: number): string {
    return this.#value(bits);
  }

  #spell(style: Spec[1], value: bigint): string {
    const parts = (count: number, bits: number): bigint[] =>
      range(count).map((index) => BigInt.asUintN(bits, value >> BigInt((count - 1 - index) * bits)));
    if (style === 'ip') return parts(4, 8).join('.');
    if (style === 'ip6')
      return parts(8, 16)
        .map((part) => part.toString(16))
        .join(':');
    if (style === 'mac')
      return parts(6, 8)
        .map((part) => part.toString(16).padStart(1 + this.#below(2), '0'))
        .join(':');
    if (value >> 62n) return `0x${value.toString(16)}`;
    return this.#pick([
      `${value}`,
      `${value}`,
      `0x${value.toString(16)}`,
      `0x${value.toString(16).toUpperCase()}`,
      `0${value.toString(8)}`,
    ]);
  }

  /** Now and then 0 or all ones. */
  #integer(bits: number): bigint {
    if (this.#chance(8)) return BigInt.asUintN(bits, this.#pick([0n, -1n]));
    return BigInt.asUintN(
      bits,
      range(Math.ceil(bits / 16)).reduce((sum) => (sum << 16n) | BigInt(this.#below(0x10000)), 0n),
    );
  }

  /** Up to `most` different ones. */
  #some(most: number, makers: Make[]): string[] {
    const chosen = new Set(range(most).map(() => this.#pick(makers)));
    return [...chosen].map((make) => make());
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[this.#below(items.length)];
  }

  #chance(oneIn: number): boolean {
    return this.#below(oneIn) === 0;
  }

  #below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }
}
