import { type GroupFeatures, type MeterFeatures, PORT, type Version } from '@weir/openflow';

/** What is known of a switch before anything is sent to it. Of one that is not connected, only the first two are. */
export interface SwitchFacts {
  node: string;
  version: Version;
  isOpenVswitch?: boolean;
  tableCount?: number;
  /** Port numbers by name. */
  ports?: ReadonlyMap<string, number>;
  portNumbers?: ReadonlySet<number>;
  /** OpenFlow 1.0's bitmap of supported actions. */
  legacyActions?: number;
  groupFeatures?: GroupFeatures;
  meterFeatures?: MeterFeatures;
}

/** One thing that is wrong with an entry. The message names the cause and how to mend it. */
export type Finding =
  | { severity: 'warning'; message: string }
  /** `codes` are the OpenFlow error codes that switches answer it with. Unless it is `certain`, some switches take it. */
  | { severity: 'refusal'; message: string; codes: string[]; certain: boolean };

export function refusal(codes: string, message: string, certain = true): Finding {
  return { severity: 'refusal', message, codes: codes.split(' '), certain };
}

export function warning(message: string): Finding {
  return { severity: 'warning', message };
}

/** Open vSwitch numbers its ports in 16 bits, whichever version it speaks. */
const OPEN_VSWITCH_PORTS = 0xff00;

/** For a port that `subject` names. The reserved ports that a packet can come from or go to need no check. */
export function* checkPort(port: number, subject: string, codes: string, facts: SwitchFacts): Generator<Finding> {
  if (port >= PORT.IN_PORT) return;
  if (port > PORT.MAX) {
    yield refusal(codes, `${subject} names ${port}, which is no port number; use a port of the switch`);
  } else if (port >= OPEN_VSWITCH_PORTS && facts.isOpenVswitch) {
    yield refusal(
      codes,
      `${subject} names port ${port}, but Open vSwitch's end at 65279; write reserved ports by name`,
    );
  } else if (facts.portNumbers?.has(port) === false) {
    const message = `${subject} names port ${port}, which ${facts.node} does not have`;
    yield warning(message);
    yield refusal(codes, `${message}; add the port, or use another`, false);
  }
}
