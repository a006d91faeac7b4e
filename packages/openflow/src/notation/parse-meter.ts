import { METER, METER_FLAG } from '../model/constants.ts';
import type { Meter, MeterBand } from '../model/entries.ts';
import { parseBetween, parseChoice, parseNumber } from '../text/scalars.ts';
import { type Item, noValue, type Span } from '../text/span.ts';
import { METER_FLAGS } from './format.ts';

const BAND_TYPES = ['drop', 'dscp_remark', 'experimenter'];
const BAND_NUMBERS = { rate: 32, burst_size: 32, prec_level: 8, experimenter: 32 };
const SPECIAL_METERS = new Map([
  ['controller', METER.CONTROLLER],
  ['slowpath', METER.SLOWPATH],
]);
const WORDS = ['meter', ...METER_FLAGS, 'bands', 'type', ...Object.keys(BAND_NUMBERS)];

/** A band as far as it has been read. `word` is its type. */
interface BandText extends Partial<Record<keyof typeof BAND_NUMBERS, number>> {
  word: Span;
}

function toBand({ word, rate, burst_size, prec_level, experimenter }: BandText, flags: number): MeterBand {
  const type = BAND_TYPES[parseChoice(word, BAND_TYPES, 'the type of a band')];
  if (rate === undefined) return word.fail('this band needs a rate');
  if (burst_size && !(flags & METER_FLAG.BURST))
    word.fail('burst_size counts only with the flag burst before the bands');
  if ((prec_level !== undefined) !== (type === 'dscp_remark'))
    word.fail('prec_level belongs to every dscp_remark band, and to no other');
  if ((experimenter !== undefined) !== (type === 'experimenter'))
    word.fail('experimenter belongs to every band of that type, and to no other');
  const limits = { rate, burstSize: burst_size ?? 0 };
  if (prec_level !== undefined) return { type: 'dscpRemark', ...limits, precLevel: prec_level };
  if (experimenter !== undefined) return { type: 'experimenter', ...limits, experimenter, data: new Uint8Array() };
  return { type: 'drop', ...limits };
}

/** A dump gives each band a line of its own. */
export function readMeter(lines: Span[]): Meter {
  let meterId: number | undefined;
  let flags = 0;
  const bands: BandText[] = [];
  const read = ({ key, value, target }: Item): void => {
    const word = key.text;
    target?.fail('"->" belongs in an action');
    if (word === 'meter') meterId = SPECIAL_METERS.get(value.text) ?? parseBetween(value, 1, METER.CONTROLLER, word);
    else if (METER_FLAGS.includes(word)) flags |= noValue(value, word) && 1 << METER_FLAGS.indexOf(word);
    else if (word === 'type') bands.push({ word: value });
    else if (Object.hasOwn(BAND_NUMBERS, word)) {
      const name = word as keyof typeof BAND_NUMBERS;
      const band = bands.at(-1) ?? key.fail(`${word} belongs to a band, as in bands=type=drop rate=1000`);
      band[name] = parseNumber(value, BAND_NUMBERS[name], word);
    } else key.fail(`${key.quoted} is not an option of a meter`, WORDS);
  };
  for (const item of lines.flatMap((line) => line.items())) {
    for (const each of /^bands?$/.test(item.key.text) ? item.value.items() : [item]) read(each);
  }
  if (meterId === undefined) return lines[0].fail('a meter needs its id, as in meter=1');
  if (Boolean(flags & METER_FLAG.KBPS) === Boolean(flags & METER_FLAG.PKTPS))
    lines[0].fail('a meter needs one unit: kbps or pktps');
  return { meterId, flags, bands: bands.map((band) => toBand(band, flags)) };
}
