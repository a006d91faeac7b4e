import type { DeviceControl } from '@weir/engine/control';
import {
  type Data,
  type Members,
  mandatory,
  NODES,
  parseReference,
  quote,
  RestconfError,
  reference,
  text,
  u64,
  type Value,
} from '@weir/model';
import type { Version } from '@weir/openflow';
import type { Exchange } from './exchange.ts';

export interface Rpc<Call = Exchange> {
  input: Members;
  output?: Members;
  /** Whether the read-only role may call it. */
  harmless?: boolean;
  /** Gets valid input; returns the output, if there is any. */
  run(input: Data, call: Call): Promise<Data | undefined> | Promise<void>;
}

/** By `module:name`. */
export type Rpcs = Record<string, Rpc>;

export interface DeviceCall extends Exchange {
  node: string;
  device: DeviceControl;
  version: Version;
}

/** An RPC whose input names a switch under `node`. */
export function deviceRpc(rpc: Rpc<DeviceCall>): Rpc {
  return {
    ...rpc,
    input: { node: mandatory(reference), 'transaction-uri': text, 'transaction-id': u64, ...rpc.input },
    async run(input, exchange) {
      const [node] = keysOf(input.node, ['node']);
      const device = exchange.services.device(node);
      return (await rpc.run(input, { ...exchange, node, device, version: await device.version() })) ?? undefined;
    },
  };
}

/** The keys in a reference that has to lead from `nodes` through exactly these lists. */
export function keysOf(given: Value | undefined, lists: string[]): string[] {
  const [top, ...steps] = parseReference(given as string);
  const fits =
    steps.length === lists.length &&
    steps.every(({ member, key }, at) => member.name === lists[at] && key !== undefined);
  if (fits && top.member.key === NODES) return steps.map(({ key }) => String(key));
  const form = `/${NODES}${lists.map((name) => `/${name}[id='...']`).join('')}`;
  throw new RestconfError('invalid-value', `expected a reference of the form ${form}, but got ${quote(given)}`);
}

export const TRANSACTION_OUTPUT: Members = { 'transaction-id': u64 };

let transactions = 0;

/** OpenDaylight answers some calls with a number that only serves to tell calls apart. */
export function nextTransaction(): Data {
  return { 'transaction-id': `${++transactions}` };
}

export function bytesOf(base64: Value | undefined): Uint8Array {
  // A copy, since a pooled buffer would take its whole pool to the worker.
  return new Uint8Array(Buffer.from((base64 as string | undefined) ?? '', 'base64'));
}
