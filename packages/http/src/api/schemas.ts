import { z } from 'zod';
import { APPLICATION_SCHEMAS } from './application-schemas.ts';
import { CONFIG_SCHEMAS, ConfigCounts, EntryChange, Warning, WriteReport } from './config-schemas.ts';
import { CONSOLE_SCHEMAS } from './console-schemas.ts';
import { HISTORY_SCHEMAS } from './history-schemas.ts';
import { NETWORK_SCHEMAS } from './network-schemas.ts';
import { Effect, TRACE_SCHEMAS } from './trace-schemas.ts';

// The shape of every /api reply: the source of both the TypeScript types and the OpenAPI document.

const object = z.strictObject;
const count = z.int().nonnegative();
const time = z.iso.datetime();
const u64 = z.string().regex(/^\d+$/).describe('An unsigned 64-bit number, in decimal.');
const version = z.enum(['1.0', '1.3']);
const kind = z.enum(['flow', 'group', 'meter']);
const mode = z.enum(['keep', 'exclusive']);
const state = z.enum(['pending', 'installed', 'failed', 'expired']);
const outcome = z.enum(['confirmed', 'failed', 'pending', 'not-connected']);
const owner = z.string().nullable().describe('The member that owns the device; null while none does.');
const deviceName = z.string().nullable().describe('Such as s1, from its port names, description or bridge.');
const portRef = object({ node: z.string(), port: count });
const portCounter = u64.nullable().describe('Null where the switch keeps no such counter.');

const cause = {
  reason: z.string().optional().describe('Why the entry is not installed.'),
  error: object({ type: z.string(), code: z.string() }).optional().describe("The switch's OpenFlow error."),
};

const EntryStatus = object({ kind, table: count, id: z.string(), state, ...cause });

const Device = object({
  id: z.string(),
  name: deviceName,
  datapathId: z.string().describe('16 hex digits.'),
  version,
  worker: count,
  role: z.enum(['pending', 'master', 'slave']).describe("The role of the owner's connection, if there is an owner."),
  owner,
  address: z.string(),
  port: count.describe("The switch's TCP source port."),
  tls: z.boolean(),
  connectedAt: time,
  auxiliaryConnections: count,
  gaps: z.array(z.string()).describe('What the switch refused or ignored.'),
  tables: count,
  buffers: count,
  portCount: count,
  description: object({
    manufacturer: z.string(),
    hardware: z.string(),
    software: z.string(),
    serialNumber: z.string(),
    datapath: z.string(),
  }).nullable(),
});

const Port = object({
  id: z.string(),
  number: count,
  label: z.string().describe('The number, or a name such as LOCAL.'),
  name: z.string(),
  hardwareAddress: z.string(),
  up: z.boolean().describe('Whether the link is up.'),
  enabled: z.boolean().describe('Whether the port is administratively up.'),
  speedKbps: count,
  counters: object({
    rxPackets: portCounter,
    txPackets: portCounter,
    rxBytes: portCounter,
    txBytes: portCounter,
    rxDropped: portCounter,
    txDropped: portCounter,
    rxErrors: portCounter,
    txErrors: portCounter,
  }).nullable(),
});

const Entry = object({
  id: z.string(),
  text: z.string().describe('In ovs-ofctl notation; empty for an entry that cannot be sent.'),
  configured: z.boolean(),
  onSwitch: z.boolean().describe('As of the last statistics round.'),
  state: z.enum([...state.options, 'unmanaged']),
  ...cause,
  warnings: z.array(z.string()).optional().describe('What can hardly be meant in it.'),
  counters: object({ packets: u64, bytes: u64, durationSeconds: count }).nullable(),
  config: z.record(z.string(), z.unknown()).nullable().describe("The list entry in OpenDaylight's JSON."),
});

const Flow = Entry.extend({ table: count, priority: count, cookie: u64, match: z.string(), actions: z.string() });

const page = { total: count, offset: count, connected: z.boolean() };

const Summary = object({
  node: z.string(),
  connected: z.boolean(),
  pending: count,
  installed: count,
  failed: count,
  expired: count,
  mode: mode.optional(),
  busy: z.boolean().describe('Whether a push or reconciliation is running or waiting.'),
  reconciledAt: time.optional(),
  lastError: z.string().optional(),
});

const DevicePlan = object({
  node: z.string(),
  connected: z.boolean().describe('If false, `stages` compares with the stored config instead of the switch.'),
  config: ConfigCounts,
  stages: z.array(z.array(EntryChange)).describe('A barrier separates the stages.'),
  configOnly: z.array(EntryChange).describe('Changes to config for which nothing is sent.'),
  warnings: z.array(Warning).describe('What would be installed but can hardly be meant.'),
  problems: z.array(EntryStatus).describe('Wanted entries that cannot be sent, or that the switch is going to refuse.'),
  unchanged: count,
});

const DeviceOutcome = object({
  node: z.string(),
  outcome,
  total: count,
  entries: z.array(EntryStatus).describe('Up to 100; those that are not installed come first.'),
});

const cookie = z.union([z.string(), z.int()]).describe('A 64-bit number, in decimal or 0x hex.');

export const SCHEMAS = {
  Session: object({
    authentication: z.boolean().describe('Whether the controller has credentials.'),
    name: z.string().nullable(),
    role: z.enum(['admin', 'read-only']),
    member: z.string(),
  }),
  Device,
  DeviceList: z.array(Device),
  DeviceDetail: Device.extend({
    ports: z.array(Port),
    statistics: object({ begin: time, end: time, succeeded: z.boolean() }).nullable(),
  }),
  Port,
  PortList: z.array(Port),
  Entry,
  EntryPage: object({ ...page, entries: z.array(Entry) }),
  Flow,
  FlowPage: object({ ...page, entries: z.array(Flow) }),
  EntryStatus,
  StatusPage: object({ ...page, entries: z.array(EntryStatus) }),
  Summary,
  SummaryList: z.array(Summary),
  DevicePlan,
  Plan: object({ dryRun: z.literal(true), devices: z.array(DevicePlan), effect: Effect.optional() }),
  DeviceOutcome,
  Written: object({
    revision: count,
    outcome: outcome.optional(),
    devices: z.array(DeviceOutcome).optional(),
    reports: z.array(WriteReport).optional(),
    effect: Effect.optional(),
  }),
  Policy: object({
    mode: mode.optional(),
    exemptCookies: z.array(object({ from: cookie, to: cookie })).optional(),
    bundles: z.boolean().optional(),
  }),
  WantedState: z
    .record(z.string(), z.unknown())
    .describe(
      "OpenDaylight's config tree from `nodes` or `node`; for one device also `table`, `flow`, `group`, `meter`.",
    ),
  Topology: object({
    nodes: z.array(
      object({
        id: z.string(),
        name: deviceName,
        version,
        owner,
        description: z.string(),
        ports: z.array(Port.pick({ number: true, label: true, name: true, up: true })),
      }),
    ),
    links: z.array(object({ source: portRef, destination: portRef })),
  }),
  ...CONFIG_SCHEMAS,
  ...NETWORK_SCHEMAS,
  ...TRACE_SCHEMAS,
  ...CONSOLE_SCHEMAS,
  ...APPLICATION_SCHEMAS,
  ...HISTORY_SCHEMAS,
  Counters: object({
    member: z.string(),
    checkpoints: z.array(z.string()),
    counts: z.array(object({ worker: z.int(), checkpoint: z.string(), type: z.string(), count })),
  }),
  AlarmList: z.array(
    object({
      member: z.string(),
      kind: z.string(),
      node: z.string(),
      message: z.string(),
      count,
      firstAt: time,
      lastAt: time,
    }),
  ),
  Cluster: object({
    mode: z.enum(['single', 'etcd']),
    self: z.string(),
    connected: z.boolean().describe('False while this member is cut off from etcd.'),
    members: z.array(object({ name: z.string(), url: z.string(), devices: count, protocol: count })),
    owners: z.record(z.string(), z.string()),
  }),
  OpenApi: z.looseObject({ openapi: z.string() }),
  Errors: object({
    errors: object({
      error: z.array(
        object({
          'error-type': z.string(),
          'error-tag': z.string(),
          'error-message': z.string(),
          'error-path': z.string().optional(),
          'error-info': z.string().optional(),
        }),
      ),
    }),
  }),
};
