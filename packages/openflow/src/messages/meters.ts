import { ENTRY_COMMANDS } from '../model/constants.ts';
import type { Meter, MeterBand } from '../model/entries.ts';
import type { MeterMod } from '../model/messages.ts';
import type { MeterFeatures, MeterStats } from '../model/multipart.ts';
import { type Layout, LENGTH, list, oneOf, pad, rest, struct, u8, u16, u32, u64 } from '../wire/layout.ts';
import { variants } from '../wire/variants.ts';

const limits = { rate: u32, burstSize: u32 };

const band = variants<MeterBand>(
  'meter band',
  {
    drop: [1, struct({ ...limits, _: pad(4) })],
    dscpRemark: [2, struct({ ...limits, precLevel: u8, _: pad(3) })],
    experimenter: [0xffff, struct({ ...limits, experimenter: u32, data: rest })],
  },
  { padding: 'counted' },
);

const meter = { flags: u16, meterId: u32, bands: list(band) };

export const meterMod: Layout<Omit<MeterMod, 'type'>> = struct({
  command: oneOf('meter command', ENTRY_COMMANDS, u16),
  ...meter,
});

export const meterConfig: Layout<Meter> = struct({ length: LENGTH, ...meter }, 'meter');

export const meterStats: Layout<MeterStats> = struct(
  {
    meterId: u32,
    length: LENGTH,
    _: pad(6),
    flowCount: u32,
    packetInCount: u64,
    byteInCount: u64,
    durationSec: u32,
    durationNsec: u32,
    bands: list(struct({ packetCount: u64, byteCount: u64 })),
  },
  'meter entry',
);

export const meterFeatures: Layout<MeterFeatures> = struct({
  maxMeter: u32,
  bandTypes: u32,
  capabilities: u32,
  maxBands: u8,
  maxColor: u8,
  _: pad(2),
});
