import { isAbsolute } from 'node:path';
import type { DatastoreOptions, EtcdOptions } from '@weir/datastore/server';
import type { EngineSettings } from '@weir/engine/main';
import type { HttpSettings } from '@weir/http';
import { VERSION_NAMES, VERSIONS, type Version } from '@weir/openflow/model';
import type { SettingName, Settings } from './table.ts';

/** The name of a member that runs alone. */
const LONE_MEMBER = 'weir';

/** The settings that `datastoreOptions` reads. */
export const STORAGE_SETTINGS: SettingName[] = [
  'data',
  'etcd',
  'etcd-prefix',
  'etcd-username',
  'etcd-password',
  'etcd-ca',
  'etcd-cert',
  'etcd-key',
];

/** Throws if the first setting is given without the others. */
function needs(settings: Settings, name: SettingName, ...others: SettingName[]): void {
  const isSet = (key: SettingName): boolean => [settings[key] ?? []].flat().length > 0;
  const missing = others.find((other) => !isSet(other));
  if (isSet(name) && missing !== undefined) throw new Error(`--${name} needs --${missing} as well`);
}

function keyPair(settings: Settings, prefix: 'tls' | 'http' | 'etcd'): { cert: string; key: string } | undefined {
  needs(settings, `${prefix}-cert`, `${prefix}-key`);
  needs(settings, `${prefix}-key`, `${prefix}-cert`);
  const pair = { cert: settings[`${prefix}-cert`] as string, key: settings[`${prefix}-key`] as string };
  if (pair.cert === undefined) return undefined;
  try {
    process.getBuiltinModule('node:tls').createSecureContext(pair);
  } catch (error) {
    const { reason, message } = error as Error & { reason?: string };
    throw new Error(`--${prefix}-cert and --${prefix}-key are not a usable pair: ${reason ?? message}`);
  }
  return pair;
}

export function memberName(settings: Settings): string {
  needs(settings, 'etcd', 'name');
  return settings.name ?? LONE_MEMBER;
}

export function etcdOptions(settings: Settings): EtcdOptions | undefined {
  if (settings.etcd.length === 0) return undefined;
  needs(settings, 'etcd-username', 'etcd-password');
  needs(settings, 'etcd-password', 'etcd-username');
  return {
    endpoints: settings.etcd,
    prefix: settings['etcd-prefix'],
    username: settings['etcd-username'],
    password: settings['etcd-password'],
    ca: settings['etcd-ca'],
    compact: settings['etcd-compaction'],
    ...keyPair(settings, 'etcd'),
  };
}

export function datastoreOptions(settings: Settings): DatastoreOptions {
  const limits = { historyAgeMs: settings['history-days'] * 86_400_000, historyBytes: settings['history-bytes'] };
  return { directory: settings.data, etcd: etcdOptions(settings), limits };
}

function offeredVersions(settings: Settings): Version[] {
  const versions = VERSIONS.filter((version) =>
    settings['openflow-versions'].some((name) => name === VERSION_NAMES[version]),
  );
  if (versions.length === 0) throw new Error('openflow-versions needs at least one version');
  return versions;
}

export function engineSettings(settings: Settings): EngineSettings {
  needs(settings, 'openflow-tls', 'tls-cert');
  if (settings.connect.some(({ transport }) => transport === 'ssl')) {
    needs(settings, 'connect', 'tls-cert', 'tls-ca');
  } else {
    needs(settings, 'tls-cert', 'openflow-tls');
    needs(settings, 'tls-ca', 'openflow-tls');
  }
  needs(settings, 'device-certificates', 'tls-ca');
  const pair = keyPair(settings, 'tls');
  const listeners = [
    ...settings.openflow.map((address) => ({ ...address, tls: false })),
    ...settings['openflow-tls'].map((address) => ({ ...address, tls: true })),
  ];
  if (listeners.length + settings.connect.length === 0)
    throw new Error('--openflow: expected at least one address here or in --openflow-tls');
  return {
    listeners,
    connect: settings.connect,
    workers: settings.workers,
    applicationFiles: [...new Set(settings.app)].filter(isAbsolute),
    applicationSettings: settings['app-settings'],
    workerTimeoutMs: settings['worker-timeout'],
    tls: pair && { ...pair, ca: settings['tls-ca'], requireCertificate: settings['tls-require-certificate'] },
    admission: {
      allowed: settings['allowed-devices'],
      certificates: Object.fromEntries(settings['device-certificates']),
    },
    maxConnections: settings['max-connections'],
    maxHandshakes: settings['max-handshakes'],
    handshakeTimeoutMs: settings['handshake-timeout'],
    idleTimeoutMs: settings['idle-timeout'],
    echoTimeoutMs: settings['echo-timeout'],
    requestTimeoutMs: settings['request-timeout'],
    maxOpenRequests: settings['max-open-requests'],
    maxMultipartBytes: settings['max-multipart-bytes'],
    packetBacklog: settings['packet-backlog'],
    versions: offeredVersions(settings),
    tableFeatures: settings['table-features'],
    statistics: {
      intervalMs: settings['stats-interval'],
      maxIntervalMs: Math.max(settings['stats-max-interval'], settings['stats-interval']),
      kinds: settings['stats-kinds'],
    },
    sync: {
      mode: settings['sync-mode'],
      exemptCookies: settings['sync-exempt-cookies'],
      bundles: settings['sync-bundles'],
    },
  };
}

export function httpSettings(settings: Settings): HttpSettings {
  needs(settings, 'http-ca', 'http-cert');
  const pair = keyPair(settings, 'http');
  return {
    ...settings.http,
    tls: pair && { ...pair, ca: settings['http-ca'] },
    users: settings.users.map(({ name, role, hash }) => ({ name, role, passwordHash: hash })),
    tokens: settings.tokens.map(({ name, role, hash }) => ({ name, role, tokenHash: hash })),
    allowedHosts: settings['allowed-hosts'],
    maxBodyBytes: settings['max-body-bytes'],
    missingDataStatus: settings['missing-data-status'] === '409' ? 409 : 404,
    corsOrigins: settings['cors-origins'],
    draftCreateStatus: settings['draft-create-status'] === '200' ? 200 : 201,
    webSocketPort: settings['draft-streams'] === 'websocket' ? settings['draft-streams-port'] : undefined,
    lldpIntervalSeconds: Math.ceil(settings['lldp-interval'] / 1000),
    member: memberName(settings),
    clustered: settings.etcd.length > 0,
  };
}
