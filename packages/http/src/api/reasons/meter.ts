import { METER, METER_FLAG, type Meter } from '@weir/openflow';
import { type Finding, refusal, type SwitchFacts, warning } from './finding.ts';
import type { Vocabulary } from './vocabulary.ts';

const BAND_BITS = { drop: 1 << 1, dscpRemark: 1 << 2 };

function* checkFeatures(
  { meterId, flags, bands }: Meter,
  facts: SwitchFacts,
  { term }: Vocabulary,
): Generator<Finding> {
  if (!facts.meterFeatures) return;
  const { maxMeter, maxBands, bandTypes, capabilities } = facts.meterFeatures;
  if (maxMeter === 0) {
    yield refusal('INVALID_METER OUT_OF_METERS BAD_TYPE', 'the switch has no meters; remove the meter');
    return;
  }
  if (meterId > maxMeter && meterId <= METER.MAX) {
    // Some switches take this figure for the highest id, and others for a count.
    yield refusal(
      'INVALID_METER OUT_OF_METERS',
      `the switch has ${maxMeter} meters; use a lower ${term('meterId')}`,
      false,
    );
  }
  if (bands.length > maxBands) {
    yield refusal('OUT_OF_BANDS', `the switch takes ${maxBands} bands in a meter, not ${bands.length}; remove some`);
  }
  for (const { type } of bands) {
    if (type !== 'experimenter' && bandTypes & BAND_BITS[type]) continue;
    const certain = type !== 'experimenter' || !!facts.isOpenVswitch;
    yield refusal('BAD_BAND BAD_LEN', `the switch does not support ${term(type)}; use another type of band`, certain);
  }
  for (const name of ['KBPS', 'PKTPS', 'BURST', 'STATS'] as const) {
    if (flags & METER_FLAG[name] & ~capabilities) {
      yield refusal('BAD_FLAGS', `the switch does not support ${term(name)}; remove or replace that flag`);
    }
  }
}

export function* checkMeter(meter: Meter, facts: SwitchFacts, words: Vocabulary): Generator<Finding> {
  const { meterId, flags, bands } = meter;
  const { term } = words;
  const strict = facts.isOpenVswitch ?? true;
  if (meterId === 0 || (meterId > METER.MAX && meterId !== METER.SLOWPATH && meterId !== METER.CONTROLLER)) {
    yield refusal('INVALID_METER', `${term('meterId')} ${meterId} is reserved; use one from 1 to ${METER.MAX}`);
  }
  if (flags & METER_FLAG.KBPS && flags & METER_FLAG.PKTPS) {
    yield refusal('BAD_FLAGS', `a meter counts in one unit; remove ${term('KBPS')} or ${term('PKTPS')}`);
  }
  if (bands.length === 0) yield refusal('BAD_BAND OUT_OF_BANDS', `the meter has no band; add ${term('band')}`, strict);
  if (bands.some(({ rate }) => rate === 0)) {
    yield refusal('BAD_RATE', 'a band has the rate 0; give it 1 or more, or drop the packets with a flow', strict);
  }
  if (!(flags & METER_FLAG.BURST) && bands.some(({ burstSize }) => burstSize > 0)) {
    yield warning(`the burst size counts only with the flag ${term('BURST')}; add that flag`);
  }
  yield* checkFeatures(meter, facts, words);
}
