import { PORT, TRAITS, type Version } from '@weir/openflow';
import { didYouMean } from '@weir/openflow/nearest';
import { quote } from '../schema/errors.ts';
import { CompileError } from './error.ts';

const PORTS_BY_NAME = new Map<string, number>([...Object.entries(PORT), ['INPORT', PORT.IN_PORT], ['NONE', PORT.ANY]]);
const PORT_NAMES = new Map<number, string>(Object.entries(PORT).map(([name, port]) => [port, name]));

/** Reads `1`, `openflow:1:1` or a name such as `CONTROLLER`. */
export function portNumber(text: string, version: Version): number {
  const last = text.slice(text.lastIndexOf(':') + 1);
  if (/^(?:\d+|0x[\da-f]+)$/i.test(last) && Number(last) <= PORT.ANY) {
    return TRAITS[version].portBytes === 2 ? widenPort(Number(last)) : Number(last);
  }
  const port = PORTS_BY_NAME.get(last.toUpperCase());
  if (port !== undefined) return port;
  const hint = didYouMean(last, PORTS_BY_NAME.keys());
  throw new CompileError(`the port ${quote(text)} is neither a 32-bit number nor a reserved port's name${hint}`);
}

/** Gives the reserved ports of a 16-bit port number their 32-bit numbers. */
export function widenPort(port: number): number {
  return port >= 0xff00 && port <= 0xffff ? port + 0xffff0000 : port;
}

export function narrowPort(port: number): number {
  return port >= PORT.MAX ? port - 0xffff0000 : port;
}

export function portName(port: number, version: Version = 4): string {
  return port === PORT.ANY && TRAITS[version].portBytes === 2 ? 'NONE' : (PORT_NAMES.get(port) ?? String(port));
}

/** A node connector's id, such as `openflow:1:2` or `openflow:1:LOCAL`. */
export function portId(node: string, port: number): string {
  return `${node}:${portName(port)}`;
}
