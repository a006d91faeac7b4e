import type { Api } from '@weir/http/api';
import { namesOf } from '@weir/http/names';
import type { Argument, Command, Option } from 'commander';
import { placeholderOf } from '../arguments.ts';
import { Client, type ClientOptions } from '../client.ts';
import { printLine } from '../output/print.ts';
import { commandFirst } from '../word-order.ts';

/** A shell waits for the answer, so a controller that is slow gives no names. */
const LOOKUP_SECONDS = 2;

/** Names come from switches, and a shell would put them on the command line unquoted. */
const SHELL_SAFE = /^[\w@%+=:,./-]+$/;

// Each script hands the words up to the cursor to `weir complete`, and falls back on file names if that prints nothing.
const SCRIPTS: Record<string, string> = {
  bash: `_weir() {
  local line=\${COMP_LINE:0:COMP_POINT} words
  read -ra words <<< "$line"
  [[ $line == *[[:space:]] ]] && words+=('')
  mapfile -t COMPREPLY < <("$1" complete -- "\${words[@]:1}" 2>/dev/null)
  # Bash replaces only what follows the last colon or equals sign.
  local word=\${words[\${#words[@]}-1]}
  COMPREPLY=("\${COMPREPLY[@]#"\${word%"$2"}"}")
}
complete -o default -F _weir weir`,
  zsh: `_weir() {
  local -a found
  found=(\${(f)"$(\${words[1]} complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( \${#found} )); then compadd -- $found; else _files; fi
}
compdef _weir weir`,
  fish: `function __weir_complete
  set -l words (commandline -opc)
  set -l current (commandline -ct)
  set -l found ($words[1] complete -- $words[2..] "$current" 2>/dev/null)
  if set -q found[1]; printf '%s\\n' $found; else; __fish_complete_path "$current"; end
end
complete -c weir -f -a '(__weir_complete)'`,
};

export function printScript(shell: string): void {
  process.stdout.write(`${SCRIPTS[shell]}\n`);
}

async function liveNames(command: Command, placeholder: string): Promise<string[]> {
  const typed = (name: string): string | undefined =>
    (command.getOptionValueSource(name) === 'cli' ? undefined : process.env[`WEIR_${name.toUpperCase()}`]) ??
    command.getOptionValue(name);
  const options = Object.fromEntries(['url', 'user', 'token', 'ca'].map((name) => [name, typed(name)]));
  const client = new Client({ ...options, timeout: LOOKUP_SECONDS } as ClientOptions);
  const { nodes } = await client.get<Api<'Topology'>>('topology');
  return placeholder === 'device'
    ? nodes.flatMap((node) => [...namesOf(node), node.id])
    : nodes.flatMap(({ ports }) => ports.map(({ name }) => name));
}

async function valuesOf(command: Command, parameter: Argument | Option | undefined): Promise<string[]> {
  if (parameter === undefined) return [];
  if (parameter.argChoices) return parameter.argChoices;
  const placeholder = placeholderOf(parameter);
  const isLive = ['device', 'port'].includes(placeholder) && command.options.some(({ long }) => long === '--url');
  return isLive ? liveNames(command, placeholder).catch(() => []) : [];
}

/** What could follow the words that are finished. It is read from the commands' own declarations. */
async function candidates(program: Command, finished: string[], current: string): Promise<string[]> {
  const help = program.createHelp();
  const words = commandFirst(program, finished);
  let command = program;
  let operands = 0;
  for (let at = 0; at < words.length; at++) {
    const option = command.options.find(({ long }) => long === words[at]);
    const inner = command.commands.find((each) => each.name() === words[at]);
    if (option?.required) {
      if (++at === words.length) return valuesOf(command, option);
      command.setOptionValueWithSource(option.attributeName(), words[at], 'cli');
    } else if (inner) command = inner;
    else if (!/^-./.test(words[at])) operands++;
  }
  if (current.startsWith('-')) return help.visibleOptions(command).flatMap(({ long }) => long ?? []);
  if (command.commands.length > 0) return help.visibleCommands(command).map((each) => each.name());
  const last = command.registeredArguments.at(-1);
  return valuesOf(command, command.registeredArguments[operands] ?? (last?.variadic ? last : undefined));
}

/** Prints the ways in which the last of the words could go on, one a line. */
export async function complete(program: Command, words: string[]): Promise<void> {
  const current = words.at(-1) ?? '';
  for (const word of new Set(await candidates(program, words.slice(0, -1), current))) {
    if (word.startsWith(current) && SHELL_SAFE.test(word)) printLine(word);
  }
}
