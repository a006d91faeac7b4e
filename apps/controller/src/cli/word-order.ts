import type { Command, Option } from 'commander';

function optionOf(word: string, commands: Command[]): Option | undefined {
  const [flag] = word.split('=', 1);
  return commands.flatMap(({ options }) => options).find(({ long, short }) => flag === long || flag === short);
}

/** The positions of the words that are neither an option of these commands nor an option's value. */
function otherWords(words: string[], commands: Command[]): number[] {
  const positions: number[] = [];
  for (let at = 0; at < words.length; at++) {
    const option = optionOf(words[at], commands);
    const takesNext = option?.required && !words[at].includes('=');
    if (option === undefined || (takesNext && at === words.length - 1)) positions.push(at);
    else if (takesNext) at++;
  }
  return positions;
}

/** Whether the words are all settings of the controller, so that no other command is meant. */
export function onlySettings(program: Command, words: string[]): boolean {
  return otherWords(words, [program]).length === 0;
}

/** Moves the command's name in front of any options that were typed before it. */
export function commandFirst(program: Command, words: string[]): string[] {
  // Whether an option takes a value depends on the command, so each is tried with its own options first.
  const named = program.commands.flatMap((command) => {
    const at = otherWords(words, [command, program]).find((position) => !words[position].startsWith('-'));
    return at !== undefined && words[at] === command.name() ? [at] : [];
  });
  // Failing that, the first word that no option explains is a mistyped command, or a mistyped option.
  const [at] = named.length > 0 ? [Math.min(...named)] : otherWords(words, [program, ...program.commands]);
  return at === undefined || words[at].startsWith('-') ? words : [words[at], ...words.toSpliced(at, 1)];
}
