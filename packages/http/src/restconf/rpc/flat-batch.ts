import type { BatchFailure, BatchStep } from '@weir/engine/control';
import {
  boolean,
  container,
  type Data,
  each,
  flowMembers,
  groupMembers,
  id,
  list,
  meterMembers,
  oneOf,
  quote,
  RestconfError,
  type Shape,
  u16,
} from '@weir/model';
import { CompileError, required } from '@weir/model/compile';
import { UnsupportedError, type Version } from '@weir/openflow';
import { deviceRpc, type Rpcs } from '../rpc-definition.ts';
import { flowsToAdd, flowsToRemove, groupFor, meterFor, originalFlows } from './changes.ts';

const MEMBERS = { flow: flowMembers, group: groupMembers, meter: meterMembers };
const COMMANDS = { add: 'add', update: 'modify', remove: 'delete' } as const;

type Kind = keyof typeof MEMBERS;
type Verb = keyof typeof COMMANDS;

interface StepKind {
  name: string;
  type: BatchStep['type'];
  verb: Verb;
  kind: Kind;
}

const STEP_KINDS = (Object.keys(MEMBERS) as Kind[]).flatMap((kind) =>
  (Object.keys(COMMANDS) as Verb[]).map((verb): StepKind => {
    const type = `${verb}${kind[0].toUpperCase()}${kind.slice(1)}` as BatchStep['type'];
    return { name: `flat-batch-${verb}-${kind}`, type, verb, kind };
  }),
);

function itemList({ verb, kind }: StepKind): Shape {
  const update = each([`original-batched-${kind}`, `updated-batched-${kind}`], container(MEMBERS[kind]));
  return list('batch-order', {
    'batch-order': u16,
    ...(kind === 'flow' && { 'flow-id': id }),
    ...(verb === 'update' ? update : MEMBERS[kind]),
  });
}

function itemPath(stepOrder: number, name: string, itemOrder: number): string {
  return `/sal-flat-batch:input/batch[batch-order='${stepOrder}']/${name}[batch-order='${itemOrder}']`;
}

function compileItem({ verb, kind }: StepKind, item: Data, version: Version): object {
  const data = verb === 'update' ? required<Data>(item, `updated-batched-${kind}`, 'an update') : item;
  if (kind === 'group') return { group: groupFor(COMMANDS[verb], data, version) };
  if (kind === 'meter') return { meter: meterFor(COMMANDS[verb], data, version) };
  const flow = verb === 'remove' ? flowsToRemove(data, version) : flowsToAdd(data, version);
  if (verb !== 'update') return { id: item['flow-id'], flow };
  const original = originalFlows(required<Data>(item, 'original-batched-flow', 'an update'), version);
  return { id: item['flow-id'], flow, original };
}

/** An item that cannot be compiled fails the whole call before anything is sent. */
function compileStep(step: Data, version: Version): BatchStep[] {
  const kind = STEP_KINDS.find(({ name }) => name in step);
  if (!kind) return [];
  const order = step['batch-order'] as number;
  const items = (step[kind.name] as Data[]).map((item) => {
    try {
      return { order: item['batch-order'], ...compileItem(kind, item, version) };
    } catch (error) {
      if (!(error instanceof CompileError || error instanceof UnsupportedError)) throw error;
      const path = itemPath(order, kind.name, item['batch-order'] as number);
      throw new RestconfError('invalid-value', `${path}: ${error.message}`, { path });
    }
  });
  return [{ type: kind.type, order, items } as BatchStep];
}

function describeFailure(failure: BatchFailure, others: RestconfError[] = []): RestconfError {
  const { position, stepOrder, itemOrder, kind, id: given, error, message } = failure;
  const itemId = kind === 'flow' ? given : Number(given);
  const { name } = STEP_KINDS.find(({ type }) => type === failure.step) as StepKind;
  const item = {
    'batch-order': position,
    [`${kind}-id`]: itemId,
    'weir:step-order': stepOrder,
    'weir:item-order': itemOrder,
    'weir:openflow-type': error?.type,
    'weir:openflow-code': error?.code,
  };
  const named = itemId === undefined ? '' : `, ${kind}-id ${quote(itemId)}`;
  return new RestconfError('operation-failed', `batch-order ${position}${named}: ${message}`, {
    path: itemPath(stepOrder, name, itemOrder),
    info: { 'sal-flat-batch:batch-failure': [item] },
    others,
  });
}

export const FLAT_BATCH_RPCS: Rpcs = {
  'sal-flat-batch:process-flat-batch': deviceRpc({
    input: {
      'exit-on-first-error': boolean,
      batch: list('batch-order', {
        'batch-order': u16,
        ...oneOf(Object.fromEntries(STEP_KINDS.map((kind) => [kind.name, itemList(kind)]))),
      }),
    },
    async run(input, { device, version }) {
      const steps = ((input.batch ?? []) as Data[]).flatMap((step) => compileStep(step, version));
      const { failures, skipped } = await device.batch({
        steps,
        exitOnFirstError: input['exit-on-first-error'] === true,
      });
      if (failures.length === 0) return;
      const others = failures.slice(1).map((failure) => describeFailure(failure));
      if (skipped > 0)
        others.push(new RestconfError('partial-operation', `exit-on-first-error left ${skipped} later items unsent`));
      throw describeFailure(failures[0], others);
    },
  }),
};
