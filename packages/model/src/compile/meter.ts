import { METER_FLAG, type Meter, type MeterBand, TRAITS, UnsupportedError, type Version } from '@weir/openflow';
import { METER_FLAGS } from '../definitions/vocabulary.ts';
import { bitsToText, type Data, textToBits } from '../schema/data.ts';
import { CompileError, required } from './error.ts';
import { listIn, numbered, sortedBy } from './lists.ts';

/** What each band type's flag and leaves are named after. */
const BAND_NAMES = { drop: 'drop', dscpRemark: 'dscp-remark', experimenter: 'experimenter' } as const;

export function compileMeter(data: Data, version: Version): Meter {
  if (!TRAITS[version].meters) throw new UnsupportedError(version, 'meters');
  const flags = textToBits(data.flags as string | undefined, METER_FLAGS);
  return {
    meterId: required(data, 'meter-id', 'a meter'),
    flags: flags & METER_FLAG.KBPS ? flags : flags | METER_FLAG.PKTPS,
    bands: sortedBy('band-id', listIn(data['meter-band-headers'], 'meter-band-header')).map(compileBand),
  };
}

function compileBand(data: Data): MeterBand {
  const owner = `band ${data['band-id']}`;
  const flag = listIn(data['meter-band-types'], 'flags');
  const name = Object.values(BAND_NAMES).find((candidate) => flag === `ofpmbt-${candidate}`);
  if (!name) throw new CompileError(`${owner} needs exactly one type in the "flags" of "meter-band-types"`);
  const rate = required(data, `${name}-rate`, owner);
  const burstSize = (data[`${name}-burst-size`] as number | undefined) ?? 0;
  if (name === 'drop') return { type: 'drop', rate, burstSize };
  if (name === 'dscp-remark')
    return { type: 'dscpRemark', rate, burstSize, precLevel: required(data, 'prec_level', owner) };
  return { type: name, rate, burstSize, experimenter: required(data, name, owner), data: new Uint8Array() };
}

export function describeMeter({ meterId, flags, bands }: Meter): Data {
  const headers = numbered('band-id', bands.map(describeBand));
  return {
    'meter-id': meterId,
    flags: bitsToText(flags, METER_FLAGS),
    'meter-band-headers': headers && { 'meter-band-header': headers },
  };
}

function describeBand(band: MeterBand): Data {
  const name = BAND_NAMES[band.type];
  return {
    'meter-band-types': { flags: `ofpmbt-${name}` },
    'band-rate': band.rate,
    'band-burst-size': band.burstSize,
    [`${name}-rate`]: band.rate,
    [`${name}-burst-size`]: band.burstSize,
    ...(band.type === 'dscpRemark' && { prec_level: band.precLevel }),
    ...(band.type === 'experimenter' && { experimenter: band.experimenter }),
  };
}
