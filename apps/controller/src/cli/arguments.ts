import { type Argument, InvalidArgumentError, type Option } from 'commander';

export const DEVICE_HELP = 'a name such as s1, an id such as openflow:1, or a datapath id';

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : Number.NaN;
    if (!(value >= min && value <= max)) throw new InvalidArgumentError(`Expected a number from ${min} to ${max}.`);
    return value;
  };
}

/** The word that stands for a value in the help, in the singular: `device` for `[devices...]` or `--on <device>`. */
export function placeholderOf(parameter: Argument | Option): string {
  const word = 'flags' in parameter ? (/[<[]([\w|-]+)/.exec(parameter.flags)?.[1] ?? '') : parameter.name();
  return word.toLowerCase().replace(/s$/, '');
}
