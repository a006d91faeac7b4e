import type { DialTarget } from '../settings.ts';

export interface ClientCertificate {
  commonName: string;
  /** SHA-256, as lower-case hex without separators. */
  fingerprint: string;
}

export interface Peer {
  /** For a Unix socket `unix:PATH`, with port 0. */
  address: string;
  port: number;
  /** Whether Weir opened the connection. */
  dialled?: boolean;
  tls: boolean;
  certificate?: ClientCertificate;
}

export function peerName({ address, port }: { address: string; port: number }): string {
  if (address.startsWith('unix:')) return address;
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}

export function targetName(target: DialTarget): string {
  const place = target.transport === 'unix' ? target.path : peerName({ address: target.host, port: target.port });
  return `${target.transport}:${place}`;
}

/** What a bootstrapping Open vSwitch does, whether or not it found a CA certificate to keep. */
export const HUNG_UP_AFTER_TLS =
  'it hung up after the TLS handshake, before any HELLO. Open vSwitch does that with set-ssl --bootstrap: once if it ' +
  "finds the CA's certificate, and every time if not. Append that certificate to the file in tls-cert";
