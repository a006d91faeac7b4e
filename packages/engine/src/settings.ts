import type { Version } from '@weir/openflow';
import type { SyncPolicy } from './control/sync-reports.ts';

export interface ListenerSettings {
  host: string;
  port: number;
  tls: boolean;
}

/** A passive switch, which waits for the controller to connect. */
export type DialTarget = { transport: 'tcp' | 'ssl'; host: string; port: number } | { transport: 'unix'; path: string };

/** PEM text. With `ca`, a client certificate must be signed by it. */
export interface TlsSettings {
  cert: string;
  key: string;
  ca?: string;
  /** Whether a switch without a certificate is refused when there is a `ca`. */
  requireCertificate: boolean;
}

export interface AdmissionSettings {
  /** Node ids that may connect; empty for all. */
  allowed: string[];
  /** Node id to the common name or SHA-256 fingerprint of the certificate it must present. */
  certificates: Record<string, string>;
}

export interface EngineSettings extends ProgrammingSettings {
  listeners: ListenerSettings[];
  connect: DialTarget[];
  /** The OpenFlow versions to offer, oldest first. */
  versions: Version[];
  workers: number;
  /** Users' modules, any of which may turn out to have network scope. */
  applicationFiles: string[];
  /** By application name. Every single value is text. */
  applicationSettings: Record<string, Record<string, unknown>>;
  /** How long a worker may be stuck, or an application take to start. 0 for no limit. */
  workerTimeoutMs: number;
  tls?: TlsSettings;
  admission: AdmissionSettings;
  maxConnections: number;
  maxHandshakes: number;
  handshakeTimeoutMs: number;
  idleTimeoutMs: number;
  echoTimeoutMs: number;
  requestTimeoutMs: number;
  maxOpenRequests: number;
  maxMultipartBytes: number;
  /** Packet-ins of one device that may wait for one application. */
  packetBacklog: number;
  tableFeatures: boolean;
}

export type StatisticsKind = 'flow' | 'table' | 'port' | 'queue' | 'group' | 'meter';

export interface StatisticsSettings {
  /** The pause between rounds; 0 turns polling off. */
  intervalMs: number;
  /** How far the pause may stretch for a slow device. */
  maxIntervalMs: number;
  kinds: StatisticsKind[];
}

export interface ProgrammingSettings {
  statistics: StatisticsSettings;
  sync: SyncPolicy;
}
