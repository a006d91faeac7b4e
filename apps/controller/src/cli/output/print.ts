import { styleText } from 'node:util';

/** Control characters, line separators, and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export type Style = 'green' | 'yellow' | 'red' | 'dim' | 'bold';

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Text from a switch or a user, with everything spelled out that a terminal would act on. */
export function harmless(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** Colours apply only on a terminal that wants them. */
export function styled(text: string, style: Style | undefined): string {
  return style ? styleText(style, text, { stream: process.stdout }) : text;
}

export function printLine(text = '', style?: Style): void {
  process.stdout.write(`${styled(harmless(text), style)}\n`);
}

/** A remark for the person, kept out of what a pipe receives. */
export function printNote(text: string): void {
  process.stderr.write(`${harmless(text)}\n`);
}

export function printJson(value: unknown): void {
  const text = JSON.stringify(value, null, 2).replace(UNSAFE, (found) => (found === '\n' ? found : escaped(found)));
  process.stdout.write(`${text}\n`);
}

export function plural(amount: number, noun: string, nouns = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : nouns}`;
}
