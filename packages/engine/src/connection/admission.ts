import type { AdmissionSettings } from '../settings.ts';
import type { ClientCertificate } from './peer.ts';

/** Decides which peers may be which devices. */
export class Admission {
  readonly #allowed: Set<string>;
  readonly #certificates: Map<string, string>;
  readonly #tied: Set<string>;

  constructor(settings: AdmissionSettings) {
    this.#allowed = new Set(settings.allowed);
    this.#certificates = new Map(Object.entries(settings.certificates).map(([id, name]) => [id, identity(name)]));
    this.#tied = new Set(this.#certificates.values());
  }

  /** Why a peer with this certificate may not be this device, or undefined if it may. */
  objection(id: string, certificate: ClientCertificate | undefined): string | undefined {
    if (this.#allowed.size > 0 && !this.#allowed.has(id))
      return `${id} is not among the allowed devices; add it to allowed-devices`;
    const presented = certificate ? [`sha256 ${certificate.fingerprint}`, `cn ${certificate.commonName}`] : [];
    const required = this.#certificates.get(id);
    if (required !== undefined) {
      if (presented.includes(required)) return undefined;
      const objection = `${id} is tied to a certificate that the peer did not present`;
      if (!certificate) return `${objection}: it presented none`;
      return `${objection}: ${describe(certificate)}. To accept it, give either for ${id} in device-certificates`;
    }
    const isTied = presented.some((name) => this.#tied.has(name));
    if (!isTied || !certificate) return undefined;
    return `the peer's certificate is tied to another device than ${id}: ${describe(certificate)}`;
  }
}

function describe({ commonName, fingerprint }: ClientCertificate): string {
  return `it has the common name ${JSON.stringify(commonName)} and the SHA-256 fingerprint ${fingerprint}`;
}

/** Tagged, so that a common name that spells out a fingerprint cannot pass for one. */
function identity(name: string): string {
  const hex = name.replaceAll(':', '').toLowerCase();
  return /^[0-9a-f]{64}$/.test(hex) ? `sha256 ${hex}` : `cn ${name}`;
}
