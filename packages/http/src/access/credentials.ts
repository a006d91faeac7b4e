import { hash, randomBytes, type ScryptOptions, scrypt, scryptSync, timingSafeEqual } from 'node:crypto';

const PASSWORD_HASH = /^scrypt:(1[4-7]):([\w-]{22}):([\w-]{43})$/;
const TOKEN_HASH = /^sha256:[0-9a-f]{64}$/;
const COST = 15;
const KEY_BYTES = 32;

function scryptOptions(cost: number): ScryptOptions {
  return { N: 2 ** cost, r: 8, p: 1, maxmem: 2 ** (cost + 11) };
}

/** `scrypt:<log2 of N>:<salt>:<key>`, which needs no quoting in a shell or in YAML. */
export function hashPassword(password: string): string {
  const salt = randomBytes(16);
  const key = scryptSync(password.normalize(), salt, KEY_BYTES, scryptOptions(COST));
  return `scrypt:${COST}:${salt.toString('base64url')}:${key.toString('base64url')}`;
}

export function isPasswordHash(text: string): boolean {
  return PASSWORD_HASH.test(text);
}

export async function verifyPassword(password: string, passwordHash: string): Promise<boolean> {
  const parts = PASSWORD_HASH.exec(passwordHash);
  if (!parts) return false;
  const [, cost, salt, expected] = parts;
  const key = await new Promise<Buffer>((resolve, reject) => {
    const options = scryptOptions(Number(cost));
    scrypt(password.normalize(), Buffer.from(salt, 'base64url'), KEY_BYTES, options, (error, result) =>
      error ? reject(error) : resolve(result),
    );
  });
  return timingSafeEqual(key, Buffer.from(expected, 'base64url'));
}

/** A token is long and random, so a quick hash protects it. */
export function hashToken(token: string): string {
  return `sha256:${hash('sha256', token)}`;
}

export function isTokenHash(text: string): boolean {
  return TOKEN_HASH.test(text);
}

export function generateToken(): string {
  return randomBytes(32).toString('base64url');
}
