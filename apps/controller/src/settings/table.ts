import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isPasswordHash, isTokenHash } from '@weir/http/credentials';
import { applicationSettings } from './application-settings.ts';
import { nodeId } from './device-ids.ts';
import { dialTarget } from './dial-target.ts';
import {
  address,
  boolean,
  expected,
  type Given,
  integer,
  list,
  oneOf,
  origin,
  path,
  pem,
  type Reader,
  record,
  secret,
  text,
  unsigned,
  url,
} from './values.ts';

export interface Setting<T> {
  /** What the flag takes; absent for a switch, and ending in `...` for a flag that may be repeated. */
  argument?: string;
  read: Reader<T>;
  /** As a user would give it. */
  fallback?: string;
  help: string;
}

export const BUILT_IN_APPLICATIONS = ['l2switch', 'table-miss', 'host-tracker'] as const;
const STATISTICS_KINDS = ['flow', 'table', 'port', 'queue', 'group', 'meter'] as const;
const DAY_MS = 86_400_000;
const MIB = 1024 * 1024;

function application(given: Given, folder: string): string {
  if (BUILT_IN_APPLICATIONS.some((name) => name === text(given))) return text(given);
  const file = path(given, folder);
  const isFile = statSync(file, { throwIfNoEntry: false })?.isFile();
  return isFile
    ? file
    : expected(`${BUILT_IN_APPLICATIONS.join(', ')} or a module's file, and there is no file ${file}`);
}

function cookieRange(given: Given): { from: string; to: string } {
  const whole = typeof given === 'string' && !given.includes('-') ? `${given}-${given}` : given;
  const { from = '', to = from } = record(whole, ['from', 'to'], '-');
  if (unsigned(from, 64) > unsigned(to, 64)) expected('a range that starts at or below its end', given);
  return { from: String(unsigned(from, 64)), to: String(unsigned(to, 64)) };
}

function deviceCertificate(given: Given): [string, string] {
  const { device = '', certificate = '' } = record(given, ['device', 'certificate'], '=');
  return [nodeId(device), text(certificate)];
}

type Credential = { name: string; role: 'admin' | 'read-only'; hash: string };

function credential(hashKey: string, isHash: (hash: string) => boolean, command: string): Reader<Credential> {
  return (given, folder) => {
    const fields = record(given, ['name', 'role', hashKey], ':');
    const hash = typeof fields[hashKey] === 'string' ? fields[hashKey].trim() : '';
    if (!isHash(hash)) expected(`a ${hashKey} as "weir ${command}" prints it`);
    return { name: text(fields.name ?? ''), role: oneOf('admin', 'read-only')(fields.role ?? 'admin', folder), hash };
  };
}

function memberName(given: Given): string {
  return /^[\w.-]{1,64}$/.test(text(given))
    ? text(given)
    : expected('up to 64 letters, digits, dots and dashes', given);
}

function required<T>(argument: string, read: Reader<T>, fallback: string | number, help: string): Setting<T> {
  return { argument, read, fallback: String(fallback), help };
}

function optional<T>(argument: string, read: Reader<T>, help: string): Setting<T | undefined> {
  return { argument, read, help };
}

function many<T>(argument: string, read: Reader<T>, help: string, fallback = ''): Setting<T[]> {
  return { argument: `${argument}...`, read: list(read), fallback, help };
}

function toggle(fallback: boolean, help: string): Setting<boolean> {
  return { read: boolean, fallback: String(fallback), help };
}

function duration(fallback: number, help: string, least = 1): Setting<number> {
  return required('MS', integer(least, DAY_MS), fallback, help);
}

function count(fallback: number, help: string, most = 10_000_000): Setting<number> {
  return required('N', integer(1, most), fallback, help);
}

/** Every setting, by the name of its flag. Its variable is WEIR_ and that name, and its key in a file is that name. */
export const SETTINGS = {
  openflow: many('HOST:PORT', address, 'listen for switches', '0.0.0.0:6653,0.0.0.0:6633'),
  connect: many('TARGET', dialTarget, 'connect to a passive switch at tcp:HOST:PORT, ssl:HOST:PORT or unix:PATH'),
  http: required('HOST:PORT', address, '127.0.0.1:8181', 'serve RESTCONF, the API and the console'),
  data: required('DIR', path, './weir-data', 'where config is stored'),
  'history-days': count(30, 'how long a config change can be undone', 3650),
  'history-bytes': count(128 * MIB, 'the stored size of that history', 1024 * MIB),
  workers: count(2 * availableParallelism(), 'threads that serve switches; twice the CPUs by default', 1024),
  'worker-timeout': duration(30_000, 'how long a worker may be stuck, or an application take to start; 0: no limit', 0),
  app: many('NAME|FILE', application, 'run l2switch, table-miss, host-tracker or your own module'),
  'app-settings': {
    argument: 'NAME.KEY=VALUE...',
    read: applicationSettings,
    fallback: '',
    help: "an application's own settings",
  },
  'log-level': required(
    'LEVEL',
    oneOf('trace', 'debug', 'info', 'warn', 'error', 'silent'),
    'info',
    'trace, debug, info, warn, error or silent',
  ),
  'log-format': required('FORMAT', oneOf('auto', 'json', 'text'), 'auto', 'json, text, or auto: text on a terminal'),

  'openflow-tls': many('HOST:PORT', address, 'listen for switches over TLS'),
  'tls-cert': optional('FILE', pem, 'the certificate shown to switches'),
  'tls-key': optional('FILE', pem, 'its private key'),
  'tls-ca': optional('FILE', pem, 'ask switches for a certificate signed by this CA'),
  'tls-require-certificate': toggle(true, 'with a CA, refuse a switch that has no certificate'),
  'allowed-devices': many('ID', nodeId, 'admit only these devices'),
  'device-certificates': many(
    'ID=NAME',
    deviceCertificate,
    "tie a device to a certificate's common name or SHA-256 fingerprint",
  ),

  'max-connections': count(20_000, 'OpenFlow connections at a time'),
  'max-handshakes': count(16_384, 'of those, how many may be in their handshake'),
  'handshake-timeout': duration(15_000, 'from accepting a switch to its features reply'),
  'idle-timeout': duration(15_000, 'silence after which a switch is sent an echo request'),
  'echo-timeout': duration(2000, 'how long it then has to answer'),
  'request-timeout': duration(10_000, 'how long a switch may make no progress on a request'),
  'max-open-requests': count(20_000, 'unanswered requests to one switch'),
  'max-multipart-bytes': count(256 * MIB, 'the size of one multipart reply', 1024 * MIB),
  'packet-backlog': count(4096, "one switch's packet-ins that may wait for one application"),
  'openflow-versions': many(
    'VERSION',
    oneOf('1.0', '1.3'),
    'the OpenFlow versions that switches are offered',
    '1.0,1.3',
  ),
  'table-features': toggle(false, 'ask each 1.3 switch for its table features'),

  'stats-interval': duration(3000, 'between statistics rounds; 0 turns polling off', 0),
  'stats-max-interval': duration(900_000, 'how far that stretches for a slow switch'),
  'stats-kinds': many('KIND', oneOf(...STATISTICS_KINDS), 'what is polled', STATISTICS_KINDS.join(',')),
  'sync-mode': required(
    'MODE',
    oneOf('keep', 'exclusive'),
    'keep',
    'keep or exclusive: whether entries that config never held stay on a switch',
  ),
  'sync-exempt-cookies': many('FROM-TO', cookieRange, 'cookies of flows that exclusive mode leaves alone'),
  'sync-bundles': toggle(false, 'commit changes as atomic bundles where the switch can'),

  lldp: toggle(true, 'discover links'),
  'lldp-interval': duration(5000, 'between probes', 100),
  'lldp-link-lifetime': duration(60_000, 'how long a link lasts without a probe'),

  'http-cert': optional('FILE', pem, 'serve HTTPS with this certificate'),
  'http-key': optional('FILE', pem, 'its private key'),
  'http-ca': optional('FILE', pem, "the CA of other cluster members' HTTPS certificates"),
  users: many(
    'NAME:ROLE:HASH',
    credential('password-hash', isPasswordHash, 'hash-password'),
    'who may sign in with a password',
  ),
  tokens: many('NAME:ROLE:HASH', credential('token-hash', isTokenHash, 'new-token'), 'bearer tokens'),
  'allowed-hosts': many('HOST', text, 'further names under which HTTP may be reached'),
  'cors-origins': many('ORIGIN', origin, 'other sites whose pages may call HTTP, such as http://localhost:9000'),
  'max-body-bytes': count(128 * MIB, 'the size of a request body', 400 * MIB),
  'missing-data-status': required('STATUS', oneOf('404', '409'), 404, "404, or OpenDaylight's 409, for absent data"),
  'draft-create-status': required(
    'STATUS',
    oneOf('200', '201'),
    201,
    '201, or 200 as before 2016, for a draft PUT that creates',
  ),
  'draft-streams': required(
    'KIND',
    oneOf('sse', 'websocket'),
    'sse',
    "sse or websocket: how the draft's streams are served",
  ),
  'draft-streams-port': required('PORT', integer(0, 65535), 8185, 'the port of those WebSockets, on the HTTP address'),

  etcd: many('URL', url, 'join a cluster whose config lives in this etcd'),
  name: optional('MEMBER', memberName, "this member's name, unique in the cluster"),
  advertise: optional('URL', url, 'where other members reach this one, if not at its HTTP address'),
  'etcd-prefix': required('KEY', text, '/weir/', "what the cluster's keys start with"),
  'etcd-username': optional('NAME', text, 'the etcd user'),
  'etcd-password': optional('TEXT', secret, 'its password; a variable or the file keeps it out of the process list'),
  'etcd-ca': optional('FILE', pem, "the CA of etcd's certificate"),
  'etcd-cert': optional('FILE', pem, 'a client certificate for etcd'),
  'etcd-key': optional('FILE', pem, 'its private key'),
  'etcd-lease': duration(2000, 'how long a dead member keeps its devices', 1000),
  'etcd-compaction': toggle(true, "compact etcd's history"),
} as const;

export type SettingName = keyof typeof SETTINGS;
export type Settings = { [Name in SettingName]: ReturnType<(typeof SETTINGS)[Name]['read']> };

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export function variableName(name: string): string {
  return `WEIR_${name.toUpperCase().replaceAll('-', '_')}`;
}
