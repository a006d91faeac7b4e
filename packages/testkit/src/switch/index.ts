export { until } from '../basics/until.ts';
export type { Change } from './changes.ts';
export type { ConnectOptions } from './connection.ts';
export { BROADCAST, ethernet, type FrameSpec } from './frames.ts';
export * from './ip-frames.ts';
export { Host, link } from './network.ts';
export { PROFILES, type ProfileName } from './profiles.ts';
export { type FlowDumpQuirk, type HelloQuirk, type RequestName, seededRandom } from './quirks.ts';
export { RawPeer } from './raw-peer.ts';
export { type ErrorName, Refusal } from './refusal.ts';
export {
  type MultipartQuirk,
  type Quirks,
  SimulatedSwitch,
  type SwitchConnection,
  type SwitchOptions,
} from './switch.ts';
