import { PORT_CONFIG, PORT_STATE } from './constants.ts';
import type { Port } from './entries.ts';

/** Whether the port has a link and is not administratively down. */
export function isUp(port: Port): boolean {
  return (port.state & PORT_STATE.LINK_DOWN) === 0 && (port.config & PORT_CONFIG.PORT_DOWN) === 0;
}
