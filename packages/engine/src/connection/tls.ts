import type { Socket } from 'node:net';
import { createServer, type TLSSocket } from 'node:tls';
import type { TlsSettings } from '../settings.ts';
import type { ClientCertificate } from './peer.ts';

const UNKNOWN_CA = 'its certificate is signed by an unknown CA';

const CAUSES: Record<string, string> = {
  ERR_SSL_WRONG_VERSION_NUMBER: 'it speaks plain text to the TLS port',
  ERR_SSL_HTTP_REQUEST: 'it speaks plain text to the TLS port',
  ERR_SSL_PACKET_LENGTH_TOO_LONG: 'it speaks plain text to the TLS port',
  ERR_SSL_TLSV1_ALERT_UNKNOWN_CA: "it does not trust the CA of Weir's certificate",
  ERR_TLS_HANDSHAKE_TIMEOUT: 'it did not finish the TLS handshake in time',
  ECONNRESET: 'it hung up during the TLS handshake',
  CERT_HAS_EXPIRED: 'its certificate has expired',
  CERT_NOT_YET_VALID: 'its certificate is not valid yet',
  DEPTH_ZERO_SELF_SIGNED_CERT: UNKNOWN_CA,
  SELF_SIGNED_CERT_IN_CHAIN: UNKNOWN_CA,
  UNABLE_TO_GET_ISSUER_CERT: UNKNOWN_CA,
  UNABLE_TO_GET_ISSUER_CERT_LOCALLY: UNKNOWN_CA,
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: UNKNOWN_CA,
  CERT_SIGNATURE_FAILURE: UNKNOWN_CA,
};

export interface Secured {
  socket: TLSSocket;
  certificate?: ClientCertificate;
}

/**
 * Runs the TLS handshake on an accepted socket. It rejects with the reason in an operator's words, and with the cause
 * `silent` if the peer sent nothing at all.
 */
export function secure(plain: Socket, settings: TlsSettings, timeoutMs: number): Promise<Secured> {
  const { cert, key, ca, requireCertificate } = settings;
  return new Promise((resolve, reject) => {
    // A server to each socket, because a shared one does not say whose handshake failed. Certificates are judged
    // below rather than by OpenSSL, which would only hang up.
    const server = createServer({
      cert,
      key,
      ca,
      requestCert: ca !== undefined,
      rejectUnauthorized: false,
      handshakeTimeout: timeoutMs,
    });
    const timer = setTimeout(() => fail(CAUSES.ERR_TLS_HANDSHAKE_TIMEOUT), timeoutMs);
    const fail = (cause: string, socket: Socket = plain): void => {
      clearTimeout(timer);
      const isSilent = plain.bytesRead === 0;
      socket.destroy();
      reject(new Error(cause, isSilent ? { cause: 'silent' } : undefined));
    };
    server.on('tlsClientError', (error: NodeJS.ErrnoException, socket) => {
      fail(CAUSES[error.code ?? ''] ?? `its TLS handshake failed (${error.code ?? error.message})`, socket);
    });
    server.on('secureConnection', (socket) => {
      const presented = socket.getPeerCertificate();
      const hasCertificate = presented?.fingerprint256 !== undefined;
      if (ca !== undefined && !hasCertificate && requireCertificate) return fail('it sent no certificate', socket);
      if (hasCertificate && !socket.authorized) {
        const code = String(socket.authorizationError);
        return fail(CAUSES[code] ?? `its certificate is not acceptable (${code})`, socket);
      }
      clearTimeout(timer);
      if (!hasCertificate) return resolve({ socket });
      const fingerprint = presented.fingerprint256.replaceAll(':', '').toLowerCase();
      resolve({ socket, certificate: { commonName: String(presented.subject?.CN ?? ''), fingerprint } });
    });
    server.emit('connection', plain);
  });
}
