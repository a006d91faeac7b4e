import { UnsupportedError } from '../errors.ts';
import { PORT_STATUS_REASONS } from '../model/constants.ts';
import type { Port, Queue, QueueProperty } from '../model/entries.ts';
import type { PortMod, PortStatus } from '../model/messages.ts';
import type { PortStats, QueueStats } from '../model/multipart.ts';
import {
  absent,
  byVersion,
  type Layout,
  LENGTH,
  list,
  mac,
  nameOrByte,
  pad,
  port,
  rest,
  struct,
  text,
  u16,
  u32,
  u64,
} from '../wire/layout.ts';
import { variants } from '../wire/variants.ts';
import { outOfRange } from '../wire/writer.ts';

const SHARED_RATES = 0x7f;
const LATER_RATES = 0x780;

/** 1.3 put four rates between the first seven and the rest. Arithmetic keeps the top bits that a shift would lose. */
const features: Layout<number> = byVersion(
  {
    read(r) {
      const bits = r.u32();
      return (bits >>> 7) * 2 ** 11 + (bits & SHARED_RATES);
    },
    write(w, bits, version, field) {
      if (!Number.isInteger(bits) || bits < 0) throw outOfRange(field, bits, 0xffffffff);
      if (bits & LATER_RATES) throw new UnsupportedError(version, `a rate above 10 Gbit/s in ${field}`);
      w.u32(Math.floor(bits / 2 ** 11) * 2 ** 7 + (bits & SHARED_RATES), field);
    },
  },
  u32,
);

const since13 = byVersion(absent(0), u32);

export const portDescription: Layout<Port> = struct({
  portNo: port,
  _: pad(0, 4),
  hwAddr: mac,
  __: pad(0, 2),
  name: text(16),
  config: u32,
  state: u32,
  current: features,
  advertised: features,
  supported: features,
  peer: features,
  currentSpeed: since13,
  maxSpeed: since13,
});

export const portStatus: Layout<Omit<PortStatus, 'type'>> = struct({
  reason: nameOrByte(PORT_STATUS_REASONS),
  _: pad(7),
  port: portDescription,
});

export const portMod: Layout<Omit<PortMod, 'type'>> = struct({
  portNo: port,
  _: pad(0, 4),
  hwAddr: mac,
  __: pad(0, 2),
  config: u32,
  mask: u32,
  advertise: features,
  ___: pad(4),
});

export const portStats: Layout<PortStats> = struct({
  portNo: port,
  _: pad(6, 4),
  rxPackets: u64,
  txPackets: u64,
  rxBytes: u64,
  txBytes: u64,
  rxDropped: u64,
  txDropped: u64,
  rxErrors: u64,
  txErrors: u64,
  rxFrameErrors: u64,
  rxOverrunErrors: u64,
  rxCrcErrors: u64,
  collisions: u64,
  durationSec: since13,
  durationNsec: since13,
});

export const queueStats: Layout<QueueStats> = struct({
  portNo: port,
  _: pad(2, 0),
  queueId: u32,
  txBytes: u64,
  txPackets: u64,
  txErrors: u64,
  durationSec: since13,
  durationNsec: since13,
});

const rate = struct({ _: pad(4), rate: u16, __: pad(6) });

const queueProperties = list(
  variants<QueueProperty>(
    'queue property',
    {
      minRate: [1, rate],
      maxRate: [2, rate],
      experimenter: [0xffff, struct({ _: pad(4), experimenter: u32, __: pad(4), data: rest })],
    },
    { unknown: struct({ _: pad(4), data: rest }), padding: 'none' },
  ),
);

const queue: Layout<Queue> = struct(
  { queueId: u32, port: since13, length: LENGTH, _: pad(2, 6), properties: queueProperties },
  'queue',
);

const queueList = struct({ port, _: pad(6, 4), queues: list(queue) });

export const queueConfig: Layout<{ port: number; queues: Queue[] }> = {
  read(r, version) {
    const reply = queueList.read(r, version);
    if (version === 1) for (const entry of reply.queues) entry.port = reply.port;
    return reply;
  },
  write: queueList.write,
};
