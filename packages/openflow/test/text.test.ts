import t from 'tap';
import {
  applyActions,
  FLOW_FLAG,
  flow,
  formatFlow,
  formatGroup,
  formatMeter,
  match,
  output,
  PORT,
} from '../src/index.ts';
import { set, TCP } from './samples/actions.ts';
import { MESSAGES } from './samples/messages.ts';

t.test("flows, groups and meters in ovs-ofctl's notation", async (t) => {
  t.equal(formatFlow(flow()), 'table=0, actions=drop');
  t.equal(
    formatFlow({
      ...flow({ tableId: 2, priority: 7, cookie: 2n ** 63n, idleTimeout: 30, flags: FLOW_FLAG.SEND_FLOW_REM }),
      match: match({ ...TCP, inPort: PORT.LOCAL, ipv4Dst: '10.0.0.0/8', tcpDst: 80 }),
      instructions: [
        { type: 'gotoTable', tableId: 3 },
        applyActions(set('ipv4Dst', '10.0.0.9'), output(1), output(PORT.CONTROLLER)),
      ],
    }),
    'cookie=0x8000000000000000, table=2, idle_timeout=30, send_flow_rem priority=7,tcp,in_port=LOCAL,nw_dst=10.0.0.0/8,tp_dst=80 ' +
      'actions=set_field:10.0.0.9->ip_dst,output:1,CONTROLLER:65535,goto_table:3',
  );
  const sample = (wanted) => MESSAGES[4].find(([{ type }]) => type === wanted)[0];
  t.equal(formatGroup(sample('groupMod')), 'group_id=4,type=select,bucket=weight:7,watch_port:2,actions=output:2');
  t.equal(
    formatMeter(sample('meterMod')),
    'meter=6 kbps burst bands=type=drop rate=900 burst_size=90 type=dscp_remark rate=100 burst_size=10 prec_level=2',
  );
});
