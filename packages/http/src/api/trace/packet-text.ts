import { RestconfError } from '@weir/model';
import { FIELDS, type Match, NotationError, parseMatch } from '@weir/openflow';

export interface NamedPorts {
  ports: { portNo: number; name: string }[];
}

/** Runs one of the parsers of ovs-ofctl notation with a switch's port names, and turns its complaint into a 400. */
export function parsing<Result>(device: NamedPorts | undefined, parse: (ports: Map<string, number>) => Result): Result {
  try {
    return parse(new Map(device?.ports.map(({ name, portNo }) => [name, portNo])));
  } catch (error) {
    throw error instanceof NotationError ? new RestconfError('invalid-value', error.message) : error;
  }
}

/** The fields of one packet, in the notation of a match. Flags and VLAN tags are written with masks, but no address is. */
export function readPacket(text: string, device?: NamedPorts): Match {
  const match = parsing(device, (ports) => parseMatch(text, { ports }));
  for (const { field, mask } of match) {
    if (field !== 'unknown' && typeof mask === 'string') {
      throw new RestconfError('invalid-value', `a packet has one ${FIELDS[field].text}, so give it without a mask`);
    }
  }
  return match;
}
