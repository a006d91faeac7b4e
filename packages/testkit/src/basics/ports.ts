import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

// Below the ephemeral range, so no outgoing connection takes the port while its server restarts.
const FIRST_PORT = 12_000;
const LAST_PORT = 32_000;
const MAX_TRIES = 200;

/** A loopback TCP port that no other user of this function gets while this process lives. */
export async function freePort(): Promise<number> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const port = randomInt(FIRST_PORT, LAST_PORT);
    if (await reserve(port)) return port;
  }
  throw new Error(`Found no free port from ${FIRST_PORT} to ${LAST_PORT} in ${MAX_TRIES} tries`);
}

export function freePorts(count: number): Promise<number[]> {
  return Promise.all(Array.from({ length: count }, freePort));
}

/** The UDP port of the same number serves as a lock that the kernel releases when the process ends. */
async function reserve(port: number): Promise<boolean> {
  const lock = createSocket('udp4').unref();
  try {
    await once(lock.bind(port, LOOPBACK), 'listening');
    const probe = createServer();
    await once(probe.listen(port, LOOPBACK), 'listening');
    await once(probe.close(), 'close');
    return true;
  } catch {
    lock.close();
    return false;
  }
}
