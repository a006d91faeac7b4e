export interface ClientCertificate {
  commonName: string;
  /** SHA-256, as lower-case hex without separators. */
  fingerprint: string;
}

export interface Peer {
  address: string;
  port: number;
  tls: boolean;
  certificate?: ClientCertificate;
}

export function peerName({ address, port }: { address: string; port: number }): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}
