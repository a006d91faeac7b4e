import { quote, RestconfError } from '@weir/model';
import { didYouMean } from '@weir/model/text';
import { type Assumptions, CT_STATE, type PortRef } from '@weir/pipeline';
import type { Names } from '../names.ts';
import { refusingBadNames } from '../naming.ts';

export interface UserAssumptions extends Partial<Assumptions> {
  tunnels: [PortRef, PortRef][];
  patches: [PortRef, PortRef][];
}

const NAMES = ['ct', 'normal', 'controller', 'tunnel', 'patch'];

function refusal(text: string, expected: string): RestconfError {
  return new RestconfError('invalid-value', `cannot assume ${quote(text)}: expected ${expected}`);
}

function connectionState(text: string, value: string): number | undefined {
  if (value === 'auto') return undefined;
  const flags = value.split(/[,+|]/).filter(Boolean);
  if (flags.length === 0 || !flags.every((flag) => Object.hasOwn(CT_STATE, flag))) {
    throw refusal(text, `ct=auto, or some of ${Object.keys(CT_STATE).join(', ')}, as in ct=est,rpl`);
  }
  return flags.reduce((state, flag) => state | CT_STATE[flag as keyof typeof CT_STATE], 0);
}

/** Each text holds `NAME=VALUE` words, separated by spaces. */
export function readAssumptions(texts: string[], names: Names): UserAssumptions {
  const assumptions: UserAssumptions = { tunnels: [], patches: [] };
  for (const text of texts.flatMap((all) => all.split(/\s+/)).filter(Boolean)) {
    const [name, value = ''] = text.split(/=(.*)/);
    if (name === 'ct') assumptions.conntrack = connectionState(text, value);
    else if (name === 'normal' || name === 'controller') {
      if (value !== 'learning' && value !== 'drop') throw refusal(text, `${name}=learning or ${name}=drop`);
      assumptions[name] = value;
    } else if (name === 'tunnel' || name === 'patch') {
      const ends = value.split(',');
      if (ends.length !== 2) throw refusal(text, `its two ports, as in ${name}=s1:5,s2:5`);
      const pairs = name === 'tunnel' ? assumptions.tunnels : assumptions.patches;
      pairs.push(refusingBadNames(() => [names.port(ends[0]), names.port(ends[1])]));
    } else throw refusal(text, `one of ${NAMES.join('=, ')}=${didYouMean(name, NAMES)}`);
  }
  return assumptions;
}
