import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { generateToken, hashPassword, hashToken } from '@weir/http/credentials';
import { dump } from 'js-yaml';
import { EXIT, Failure } from '../failure.ts';
import { readText } from '../input.ts';
import { printJson, printLine, printNote } from '../output/print.ts';

const MAX_PASSWORD_BYTES = 1024;

export interface CredentialOptions {
  readOnly?: boolean;
  json?: boolean;
}

async function askTwice(): Promise<string> {
  const noEcho = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: noEcho, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new Failure(EXIT.badInput, 'no password was given');
    return line.value;
  };
  try {
    const password = await ask('Password: ');
    if (password !== (await ask('Again: '))) throw new Failure(EXIT.badInput, 'the two passwords differ');
    return password;
  } finally {
    terminal.close();
  }
}

function printSettings(settings: object): void {
  for (const line of dump(settings, { lineWidth: -1 }).trimEnd().split('\n')) printLine(line);
}

function roleOf(options: CredentialOptions): string {
  return options.readOnly ? 'read-only' : 'admin';
}

export async function user(name: string, options: CredentialOptions): Promise<void> {
  if (name === '' || name.includes(':'))
    throw new Failure(EXIT.badInput, 'a user name cannot be empty or hold a colon');
  const password = process.stdin.isTTY
    ? await askTwice()
    : (await readText('-', MAX_PASSWORD_BYTES)).replace(/\r?\n$/, '');
  if (password === '') throw new Failure(EXIT.badInput, 'the password is empty');
  const settings = { users: [{ name, 'password-hash': hashPassword(password), role: roleOf(options) }] };
  if (options.json) printJson(settings);
  else printSettings(settings);
}

export function token(name: string, options: CredentialOptions): void {
  const secret = generateToken();
  const settings = { tokens: [{ name, 'token-hash': hashToken(secret), role: roleOf(options) }] };
  if (options.json) printJson({ token: secret, ...settings });
  else {
    // On standard error, so that the rest can be appended to the settings file.
    printNote(`The token, shown only now: ${secret}`);
    printSettings(settings);
  }
}
