import { encodeMultipart, parseFlow, parseMatch } from '@weir/openflow';
import { packetOf } from '@weir/pipeline';
import t from 'tap';
import { DumpedTables } from '../src/api/trace/dumped-tables.ts';

const FLOWS = {
  any: 'priority=0',
  port: 'in_port=1',
  arp: 'arp,in_port=1,dl_src=02:00:00:00:00:01',
  ip: 'ip',
  web: 'tcp,dl_vlan=5,tp_dst=80',
  lldp: 'dl_type=0x88cc',
};
const COUNTERS = { packetCount: 0n, byteCount: 0n, durationSec: 0, durationNsec: 0 };
const idsOf = (rules) => rules.map(({ id }) => id).sort();

for (const version of [1, 4]) {
  t.test(`flows are decoded when a packet of their EtherType is looked up (wire version ${version})`, async (t) => {
    const entries = Object.values(FLOWS).map((text) => ({
      ...parseFlow(`${text} actions=drop`, { version }),
      ...COUNTERS,
    }));
    const bytes = Buffer.concat(encodeMultipart({ type: 'multipartReply', kind: 'flow', entries }, version, 1));
    const [whole, lazy] = ['all', 'on demand'].map((decoding) => {
      const tables = new DumpedTables({ version, isOpenVswitch: false, ports: [], groups: [] });
      Array.from(tables.fill({ bytes, ids: Object.keys(FLOWS) }, decoding));
      return tables;
    });
    t.same(idsOf(lazy.rules), ['any', 'port']);
    for (const text of [FLOWS.arp, FLOWS.web]) {
      const packet = packetOf(parseMatch(text));
      lazy.matching(0, packet);
      t.ok(lazy.hasMissed);
      Array.from(lazy.decodeMissed());
      t.same(idsOf(lazy.matching(0, packet)), idsOf(whole.matching(0, packet)));
      t.notOk(lazy.hasMissed || whole.hasMissed);
    }
    t.same(idsOf(lazy.rules), ['any', 'arp', 'ip', 'port', 'web']);
  });
}
