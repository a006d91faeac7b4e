import type { DialTarget } from '@weir/engine/main';
import { address, expected, type Given, path, text } from './values.ts';

const OPENFLOW_PORT = 6653;

/** A passive switch, spelled as Open vSwitch does: `tcp:HOST[:PORT]`, `ssl:HOST[:PORT]` or `unix:PATH`. */
export function dialTarget(given: Given, folder: string): DialTarget {
  const [, scheme, rest] = /^(tcp|ssl|unix):(.+)$/i.exec(text(given)) ?? [];
  if (scheme === undefined) expected('tcp:HOST:PORT, ssl:HOST:PORT or unix:PATH', given);
  const transport = scheme.toLowerCase() as DialTarget['transport'];
  if (transport === 'unix') return { transport, path: path(rest, folder) };
  const { host, port } = address(/:\d+$/.test(rest) ? rest : `${rest}:${OPENFLOW_PORT}`);
  if (port === 0 || /^\d+$/.test(host)) expected(`${transport}:HOST:PORT with a host, and a port above 0`, given);
  return { transport, host, port };
}
