import { PROFILES } from '@weir/testkit';
import { OpenVswitch, Simulated } from './switches.ts';

/** The plain simulated switch in four forms, and one switch of every profile. */
export function simulatedTargets() {
  const options = [
    { quirks: { reorder: 1 } },
    { quirks: { respell: true } },
    { version: '1.0' },
    { maxFlows: 6 },
    ...Object.keys(PROFILES).map((profile) => ({ profile })),
  ];
  return options.map((each, index) => new Simulated({ dpid: index + 1, ...each }));
}

/** As many bridges on 1.3 as on 1.0. */
export function openVswitchTargets(ovs, count) {
  return Array.from(
    { length: count },
    (_, index) => new OpenVswitch(ovs, { dpid: index + 1, version: index < count / 2 ? '1.3' : '1.0' }),
  );
}
