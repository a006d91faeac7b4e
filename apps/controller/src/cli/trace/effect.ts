import type { Api } from '@weir/http/api';
import { plural, printLine } from '../output/print.ts';
import { printAssumptions } from './job.ts';

const LISTED_PAIRS = 10;

export function printEffect(effect: Api<'Effect'>): void {
  const { changes, pairs, sampled } = effect;
  printLine('Effect on hosts', 'bold');
  for (const { type, traffic, total, message, pairs: listed } of changes) {
    const [mark, verb, style] = type === 'lost' ? (['-', 'lose', 'red'] as const) : (['+', 'gain', 'green'] as const);
    const names = listed.slice(0, LISTED_PAIRS).map(({ from, to }) => `${from} > ${to}`);
    const more = total > names.length ? ` and ${total - names.length} more` : '';
    printLine(`  ${mark} ${plural(total, 'pair')} would ${verb} ${traffic}: ${names.join(', ')}${more}`, style);
    printLine(`    ${message}`);
  }
  if (changes.length === 0 && pairs > 0) printLine('  No pair gains or loses the other.');
  printLine(sampled, 'dim');
  printAssumptions(effect);
}
