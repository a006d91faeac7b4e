import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { freePort, LOOPBACK } from '../basics/ports.ts';

export interface TcpProxy {
  port: number;
  /** A partition: connections stay open and new ones are accepted, but no byte passes until `heal`. */
  cut(): void;
  /** An outage: open connections are closed, and so is each new one until `heal`. */
  reset(): void;
  heal(): void;
  stop(): Promise<void>;
}

/** Forwards a loopback port to another loopback port, or to the path of a Unix socket. */
export async function startProxy(target: number | string, listenPort?: number): Promise<TcpProxy> {
  const port = listenPort ?? (await freePort());
  const sockets = new Set<Socket>();
  let state: 'open' | 'cut' | 'reset' = 'open';

  function forward(from: Socket, to: Socket): void {
    sockets.add(from.setNoDelay());
    if (state === 'cut') from.pause();
    from.on('data', (bytes) => to.write(bytes) || from.pause());
    to.on('drain', () => state === 'open' && from.resume());
    from.on('error', () => {});
    from.on('close', () => {
      sockets.delete(from);
      to.destroySoon();
    });
  }

  const server = createServer((near) => {
    if (state === 'reset') return void near.destroy();
    const far = typeof target === 'string' ? connect(target) : connect(target, LOOPBACK);
    forward(near, far);
    forward(far, near);
  });
  await once(server.listen(port, LOOPBACK), 'listening');

  function reset(): void {
    state = 'reset';
    for (const socket of sockets) socket.destroy();
  }

  return {
    port,
    reset,
    cut(): void {
      state = 'cut';
      for (const socket of sockets) socket.pause();
    },
    heal(): void {
      state = 'open';
      for (const socket of sockets) socket.resume();
    },
    stop(): Promise<void> {
      reset();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
