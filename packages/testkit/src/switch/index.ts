export { until } from '../basics/until.ts';
export type { Change } from './changes.ts';
export type { ConnectOptions, SwitchConnection } from './connection.ts';
export { BROADCAST, ethernet, type FrameSpec } from './frames.ts';
export { Host, link } from './network.ts';
export { type HelloQuirk, type MultipartQuirk, type Quirks, type RequestName, seededRandom } from './quirks.ts';
export { RawPeer } from './raw-peer.ts';
export { type ErrorName, Refusal } from './refusal.ts';
export { SimulatedSwitch, type SwitchOptions } from './switch.ts';
