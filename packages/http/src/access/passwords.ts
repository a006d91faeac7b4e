import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';
import type { Caller, HttpSettings } from '../common/settings.ts';
import { generateToken, verifyPassword } from './credentials.ts';

interface Check {
  address: string;
  result: Promise<Caller | undefined>;
}

/** Checks passwords one at a time, and remembers the right ones so that only a client's first request is slow. */
export class Passwords {
  readonly #users: HttpSettings['users'];
  readonly #limits: HttpLimits;
  readonly #salt = generateToken();
  readonly #verified = new Map<string, Caller>();
  readonly #checks = new Map<string, Check>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(users: HttpSettings['users'], limits: HttpLimits) {
    this.#users = users;
    this.#limits = limits;
  }

  /** `encoded` is the value of a Basic header. */
  check(encoded: string, address: string): Caller | Promise<Caller | undefined> {
    // The address is in the key, or anybody could test guesses against the cache at full speed.
    const key = hash('sha256', `${this.#salt} ${address} ${encoded}`);
    return this.#verified.get(key) ?? this.#checks.get(key)?.result ?? this.#enqueue(key, encoded, address);
  }

  #enqueue(key: string, encoded: string, address: string): Promise<Caller | undefined> {
    const own = [...this.#checks.values()].filter((check) => check.address === address).length;
    if (this.#checks.size >= this.#limits.passwordChecks || own >= this.#limits.passwordChecksPerAddress) {
      throw new HttpError(429, 'resource-denied', 'too many passwords are waiting to be checked; try again shortly');
    }
    const result = this.#turn.then(() => this.#verify(key, encoded)).finally(() => this.#checks.delete(key));
    this.#checks.set(key, { address, result });
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #verify(key: string, encoded: string): Promise<Caller | undefined> {
    const [name, ...password] = decodeBasic(encoded).split(':');
    const user = this.#users.find((candidate) => candidate.name === name);
    // An unknown name costs as much as a known one, so that timing does not tell them apart.
    const { passwordHash } = user ?? this.#users[0];
    if (!(await verifyPassword(password.join(':'), passwordHash)) || !user) {
      await sleep(this.#limits.wrongPasswordMs);
      return undefined;
    }
    const caller = { name: user.name, role: user.role };
    this.#verified.set(key, caller);
    if (this.#verified.size > this.#limits.rememberedPasswords) {
      const [oldest] = this.#verified.keys();
      this.#verified.delete(oldest);
    }
    return caller;
  }
}

/** Browsers and curl send UTF-8; Python's requests and older Java clients send Latin-1. */
function decodeBasic(encoded: string): string {
  const bytes = Buffer.from(encoded, 'base64');
  const text = bytes.toString('utf8');
  return text.includes('\ufffd') ? bytes.toString('latin1') : text;
}
