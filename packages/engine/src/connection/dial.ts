import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import type { DialTarget, EngineSettings } from '../settings.ts';
import type { ClientCertificate, Peer } from './peer.ts';

const UNKNOWN_CA = 'its certificate is not signed by the CA in tls-ca';

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there',
  ENOENT: 'there is no such socket',
  EACCES: 'permission denied',
  ENOTFOUND: 'the host name is unknown',
  EHOSTUNREACH: 'there is no route to the host',
  ENETUNREACH: 'there is no route to the host',
  ABORT_ERR: 'it did not answer in time',
  ECONNRESET: 'it hung up',
  ERR_SSL_WRONG_VERSION_NUMBER: 'it does not speak TLS; try tcp: in place of ssl:',
  CERT_HAS_EXPIRED: 'its certificate has expired',
  DEPTH_ZERO_SELF_SIGNED_CERT: UNKNOWN_CA,
  SELF_SIGNED_CERT_IN_CHAIN: UNKNOWN_CA,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNKNOWN_CA,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNKNOWN_CA,
};

function open(target: DialTarget, { tls }: EngineSettings): Socket {
  if (target.transport === 'unix') return connect(target.path);
  const { host, port } = target;
  if (target.transport === 'tcp') return connect({ host, port });
  // Switches' certificates name no host. The CA vouches for them, and `device-certificates` ties one to a device.
  const options = { host, port, cert: tls?.cert, key: tls?.key, ca: tls?.ca, checkServerIdentity: () => undefined };
  return process.getBuiltinModule('node:tls').connect(options);
}

function certificateOf(socket: TLSSocket): ClientCertificate {
  const { subject, fingerprint256 } = socket.getPeerCertificate();
  return { commonName: String(subject?.CN ?? ''), fingerprint: fingerprint256.replaceAll(':', '').toLowerCase() };
}

function peerOf(target: DialTarget, socket: Socket): Peer {
  if (target.transport === 'unix') return { address: `unix:${target.path}`, port: 0, tls: false, dialled: true };
  const tls = target.transport === 'ssl';
  const certificate = tls ? certificateOf(socket as TLSSocket) : undefined;
  return { address: socket.remoteAddress ?? target.host, port: target.port, tls, certificate, dialled: true };
}

/** Connects to a passive switch. A failure comes back as its cause, in an operator's words. */
export async function dial(
  target: DialTarget,
  settings: EngineSettings,
): Promise<{ socket: Socket; peer: Peer } | { failure: string }> {
  const socket = open(target, settings).on('error', () => {});
  try {
    const signal = AbortSignal.timeout(settings.handshakeTimeoutMs);
    await once(socket, target.transport === 'ssl' ? 'secureConnect' : 'connect', { signal });
    return socket.destroyed ? { failure: CAUSES.ECONNRESET } : { socket, peer: peerOf(target, socket) };
  } catch (error) {
    socket.destroy();
    const { code = '', message } = error as NodeJS.ErrnoException;
    return { failure: CAUSES[code] ?? (message.trim() || code) };
  }
}
