import { connect, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls } from 'node:tls';

export interface DialOptions {
  /** By default 127.0.0.1. */
  host?: string;
  /** Connect with TLS; `ca`, `cert` and `key` are PEM text. */
  tls?: ConnectionOptions;
}

/** `onOpen` runs once bytes can be written. An error only leads to `close`, so it needs no listener. */
export function dial(port: number, { host = '127.0.0.1', tls }: DialOptions, onOpen: () => void): Socket {
  const socket = tls ? connectTls({ host, port, ...tls }, onOpen) : connect({ host, port }, onOpen);
  return socket.setNoDelay().on('error', () => {});
}
