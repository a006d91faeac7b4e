import { maxLengthOf } from '../actions/standard.ts';
import type { Action, Instruction } from '../model/actions.ts';
import { DEFAULT_PRIORITY, GROUP, NO_BUFFER, PORT, TABLE } from '../model/constants.ts';
import type { Flow } from '../model/entries.ts';
import type { FlowCommand, FlowMod } from '../model/messages.ts';
import type { FlowFilter } from '../model/multipart.ts';

export function flow(fields: Partial<Flow> = {}): Flow {
  return {
    tableId: fields.tableId ?? 0,
    priority: fields.priority ?? DEFAULT_PRIORITY,
    cookie: fields.cookie ?? 0n,
    idleTimeout: fields.idleTimeout ?? 0,
    hardTimeout: fields.hardTimeout ?? 0,
    flags: fields.flags ?? 0,
    match: fields.match ?? [],
    instructions: fields.instructions ?? [],
  };
}

export function flowMod(command: FlowCommand, fields: Partial<FlowMod> = {}): FlowMod {
  const { tableId, priority, cookie, idleTimeout, hardTimeout, flags, match, instructions } = flow(fields);
  return {
    type: 'flowMod',
    cookie,
    cookieMask: fields.cookieMask ?? 0n,
    tableId,
    command,
    idleTimeout,
    hardTimeout,
    priority,
    bufferId: fields.bufferId ?? NO_BUFFER,
    outPort: fields.outPort ?? PORT.ANY,
    outGroup: fields.outGroup ?? GROUP.ANY,
    flags,
    match,
    instructions,
  };
}

/** Selects every flow, unless `fields` narrows it. */
export function flowFilter(fields: Partial<FlowFilter> = {}): FlowFilter {
  return {
    tableId: fields.tableId ?? TABLE.ALL,
    outPort: fields.outPort ?? PORT.ANY,
    outGroup: fields.outGroup ?? GROUP.ANY,
    cookie: fields.cookie ?? 0n,
    cookieMask: fields.cookieMask ?? 0n,
    match: fields.match ?? [],
  };
}

export function output(port: number, maxLength?: number): Action {
  return { type: 'output', port, maxLength: maxLengthOf({ port, maxLength }) };
}

export function applyActions(...actions: Action[]): Instruction {
  return { type: 'applyActions', actions };
}
