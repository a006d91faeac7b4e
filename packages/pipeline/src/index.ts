export { checkPairs, checkTables, failureOf } from './check/check.ts';
export { type Effect, effectOf } from './check/effect.ts';
export { type Finding, SEVERITIES, type Work } from './check/findings.ts';
export { type HostSample, sampleHosts } from './check/pairs.ts';
export type { HopEvent } from './network/bridge.ts';
export {
  converse,
  judge,
  type Leg,
  type Outcome,
  outcomeOf,
} from './network/conversation.ts';
export { isTunnelled } from './network/endings.ts';
export { type Assumptions, isReadable, type Network, type Unreadable } from './network/network.ts';
export { type Family, factsOf, familyOf, type Station, type StationFacts, stationOf } from './network/station.ts';
export { type KnownHost, type Labels, type PortRef, Topology } from './network/topology.ts';
export { type Departure, type Hop, pathTo, type Walk, walk } from './network/walk.ts';
export { packetOf } from './packet/fields.ts';
export { readFrame, rewriteFrame } from './packet/frame.ts';
export { PacketState } from './packet/state.ts';
export { ConnectionTracker, CT_STATE } from './switch/conntrack.ts';
export { isGivenUp, type PipelineEvent } from './switch/events.ts';
export { type Environment, runActions, runTables } from './switch/execution.ts';
export { wouldOutrank } from './switch/lookup.ts';
export { fits } from './switch/pattern.ts';
export { flood } from './switch/ports.ts';
export { type Rule, ruleOf } from './switch/rule.ts';
export { type Switch, SwitchTables } from './switch/switch.ts';
export { endingPhrase, failurePhrase, ruleOfEnding } from './words/endings.ts';
export { assumptionOf, eventPhrase } from './words/events.ts';
export { flowPhrase, listPhrase, packetPhrase } from './words/phrases.ts';
