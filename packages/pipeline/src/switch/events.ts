import type { Action, Group, PacketInReason } from '@weir/openflow';
import type { PacketState } from '../packet/state.ts';
import type { Rule } from './rule.ts';

/** Why a port does not take a packet that is sent to it. */
export type PortFault = 'absent' | 'disabled' | 'linkDown' | 'blocked' | 'noForward' | 'noFlood' | 'ingress';

/** Something that a switch decides by a hash, or as it pleases. */
export type Choice =
  { type: 'bucket'; group: Group } | { type: 'tie'; rules: Rule[] } | { type: 'hash'; action: Action };

export type Discard =
  { type: 'ttl' | 'tooDeep' | 'tooManyJumps' } | { type: 'absentGroup' | 'noLiveBucket'; groupId: number };

/** One thing that happened to a packet in a switch. `rule` is the flow whose actions were running, if any. */
export type PipelineEvent = { rule: Rule | undefined } & (
  | /** Here `rule` is the flow that was hit, and is undefined for a miss. */
  { type: 'lookup'; table: number; packet: PacketState }
  | { type: 'group'; group: Group }
  | { type: 'bucket'; group: Group; index: number }
  | { type: 'meter'; meterId: number }
  | { type: 'choice'; choice: Choice; taken: number; of: number }
  | { type: 'output'; port: number; packet: PacketState; flooded: boolean }
  | { type: 'refused'; port: number; fault: PortFault; flooded: boolean }
  | { type: 'controller'; reason: PacketInReason; maxLength: number | undefined; packet: PacketState }
  | { type: 'normal'; packet: PacketState }
  | { type: 'discard'; discard: Discard }
  | { type: 'conntrack'; packet: PacketState; isAssumed: boolean }
  /** The action is taken to leave the packet as it is. */
  | { type: 'unmodelled'; action: Action }
  /** The flow `opaque` is taken not to match. */
  | { type: 'opaque'; opaque: Rule }
);

export type EventOf<Type extends PipelineEvent['type']> = Extract<PipelineEvent, { type: Type }>;

/** Whether this is the end of a packet that went round inside one switch. */
export function isGivenUp(event: { type: string; discard?: Discard }): boolean {
  return event.discard?.type === 'tooDeep' || event.discard?.type === 'tooManyJumps';
}
