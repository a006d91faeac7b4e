import { type Flow, flowKey, flowMod, type MessageBody, type Version } from '@weir/openflow';
import { groupMessage, meterMessage } from '../entries/messages.ts';
import type { BatchFlow, BatchItemName, BatchStep, FlatBatch, FlowUpdateItem, StepType } from './types.ts';

export interface BatchItem {
  name: BatchItemName;
  messages: MessageBody[];
}

/** The steps that must be confirmed by a barrier before each type of step may start. */
const WAITS_FOR: Partial<Record<StepType, StepType[]>> = {
  addFlow: ['addGroup', 'addMeter'],
  updateFlow: ['addGroup', 'addMeter'],
  addGroup: ['addGroup', 'updateGroup'],
  removeGroup: ['updateFlow', 'removeFlow', 'updateGroup', 'removeGroup'],
  removeMeter: ['updateFlow', 'removeFlow'],
};

/** Puts a batch in running order and cuts it into runs. The items of a run go out together; a barrier ends each run. */
export function batchRuns(batch: FlatBatch, version: Version): BatchItem[][] {
  const runs: BatchItem[][] = [];
  const sinceBarrier = new Set<StepType>();
  let position = 0;
  for (const [stepOrder, step] of inOrder(batch.steps)) {
    if (step.items.length === 0) continue;
    if (runs.length === 0 || WAITS_FOR[step.type]?.some((earlier) => sinceBarrier.has(earlier))) {
      runs.push([]);
      sinceBarrier.clear();
    }
    sinceBarrier.add(step.type);
    for (const [itemOrder, { kind, id, messages }] of inOrder(stepItems(step, version))) {
      const name = { position: position++, step: step.type, stepOrder, itemOrder, kind };
      runs[runs.length - 1].push({ name: id === undefined ? name : { ...name, id }, messages });
    }
  }
  return runs;
}

function inOrder<T extends { order?: number }>(elements: T[]): [order: number, element: T][] {
  return elements.map((element, index): [number, T] => [element.order ?? index, element]).sort((a, b) => a[0] - b[0]);
}

type StepItem = Pick<BatchItemName, 'kind' | 'id'> & { order?: number; messages: MessageBody[] };

const COMMANDS = {
  addGroup: 'add',
  updateGroup: 'modify',
  removeGroup: 'delete',
  addMeter: 'add',
  updateMeter: 'modify',
  removeMeter: 'delete',
} as const;

function stepItems(step: BatchStep, version: Version): StepItem[] {
  switch (step.type) {
    case 'addFlow':
    case 'removeFlow': {
      const message = step.type === 'addFlow' ? addition : removal;
      return step.items.map(({ order, id, flow }) => ({
        order,
        id,
        kind: 'flow',
        messages: [flow].flat().map(message),
      }));
    }
    case 'updateFlow':
      return step.items.map((item) => ({
        order: item.order,
        id: item.id,
        kind: 'flow',
        messages: update(item, version),
      }));
    case 'addGroup':
    case 'updateGroup':
    case 'removeGroup':
      return step.items.map(({ order, group }) => {
        return {
          order,
          id: String(group.groupId),
          kind: 'group',
          messages: [groupMessage(COMMANDS[step.type], group)],
        };
      });
    default:
      return step.items.map(({ order, meter }) => {
        return {
          order,
          id: String(meter.meterId),
          kind: 'meter',
          messages: [meterMessage(COMMANDS[step.type], meter)],
        };
      });
  }
}

function addition({ strict: _strict, ...flow }: BatchFlow): MessageBody {
  return flowMod('add', flow);
}

function removal({ strict, ...flow }: BatchFlow): MessageBody {
  return flowMod(strict ? 'deleteStrict' : 'delete', { ...flow, instructions: [] });
}

/** An add replaces a flow of the same identity whole, so the original is deleted only where the identity changes. */
function update(item: FlowUpdateItem, version: Version): MessageBody[] {
  const updated = [item.flow].flat();
  const replaced = (original: Flow): boolean => updated.some((flow) => sameIdentity(flow, original, version));
  const left = [item.original].flat().filter((original) => !replaced(original));
  return [...updated.map(addition), ...left.map((flow) => removal({ ...flow, strict: true }))];
}

function sameIdentity(a: Flow, b: Flow, version: Version): boolean {
  try {
    return flowKey(a, version) === flowKey(b, version);
  } catch {
    // One of them cannot be sent, which the encoder will report. The original then has to stay.
    return true;
  }
}
