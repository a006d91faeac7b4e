// What the parts of a simulated switch need of each other. `SimulatedSwitch` and its connections fit these.
import type { Socket } from 'node:net';
import type {
  BodyOf,
  Group,
  Message,
  MessageBody,
  MultipartReply,
  MultipartRequest,
  SwitchConfig,
  SwitchDescription,
  SwitchFeatures,
  Version,
} from '@weir/openflow';
import type { Change } from './changes.ts';
import type { SwitchPort } from './ports.ts';
import type { QuirksOf } from './quirks.ts';
import type { Tables } from './tables.ts';

export type Notification = BodyOf<'packetIn' | 'portStatus' | 'flowRemoved'>;
export type ControllerRole = 'equal' | 'master' | 'slave';

/** The tables and ports of a switch, as forwarding sees them. */
export interface SwitchState {
  readonly version: Version;
  readonly bufferCount: number;
  readonly tables: Tables;
  readonly ports: Map<number, SwitchPort>;
  config: SwitchConfig;
  notify(message: Notification): void;
}

/** A switch, as the code that answers its controllers sees it. */
export interface ServedSwitch extends SwitchState {
  readonly description: SwitchDescription;
  readonly datapath: { readonly lookups: number[]; readonly hits: number[] };
  readonly keepsMessages: boolean;
  readonly errors: { type: string; code: string; xid: number }[];
  readonly connections: readonly Line[];
  readonly quirks: QuirksOf<Line>;
  generationId: bigint | undefined;
  features(): SwitchFeatures;
  groups(): Group[];
  statistics(request: MultipartRequest): MultipartReply;
  apply(change: Change): void;
  record(message: Message): void;
  recordChanges(changes: Change[], connection: Line): void;
  forget(connection: Line): void;
}

/** A switch's connection to one controller. */
export interface Line {
  readonly device: ServedSwitch;
  readonly port: number;
  readonly auxiliaryId: number;
  readonly role: ControllerRole;
  readonly socket: Socket;
  readonly session: { role: ControllerRole };
  send(message: MessageBody, xid?: number): void;
  sendRaw(bytes: Uint8Array): void;
  greet(): void;
}
