import type { Flow, Group, Meter, Version } from '@weir/openflow';
import type { Data } from '../schema/data.ts';
import { CompileError } from './error.ts';
import { compileFlow } from './flow.ts';
import { compileGroup } from './group.ts';
import { compileMeter } from './meter.ts';
import { sharedInstructions } from './shared-instructions.ts';

export { describeMatch } from './describe-match.ts';
export { CompileError } from './error.ts';
export { describeFlow } from './flow.ts';
export { describeGroup } from './group.ts';
export { describeMeter } from './meter.ts';
export { portId } from './ports.ts';

const LEADING_ID = /\{"id":"[^"\\]*",/y;

/** Where a document goes on after its id. No switch sees that, and `JSON.parse` would intern a short one. */
function endOfId(document: string): number {
  LEADING_ID.lastIndex = 0;
  return LEADING_ID.test(document) ? LEADING_ID.lastIndex : 1;
}

/** Compiles stored documents, which were validated when they were written. Flows may share their instructions. */
export const configCompiler = {
  flow(document: string, table: number, version: Version): Flow[] {
    // No string can hold this text, whose quotes it would have escaped.
    const cut = document.indexOf(',"instructions":{');
    const instructions = cut === -1 ? undefined : sharedInstructions(document.slice(cut + 1), version);
    const data = JSON.parse(instructions ? `{${document.slice(endOfId(document), cut)}}` : document) as Data;
    if (data.table_id !== table) {
      const found = data.table_id === undefined ? 'has no "table_id"' : `has the "table_id" ${data.table_id}`;
      throw new CompileError(`the flow is stored in table ${table} but ${found}`);
    }
    const flows = compileFlow(data, table, version);
    if (instructions) flows[0].instructions = instructions;
    return flows;
  },
  group: (document: string, version: Version): Group => compileGroup(JSON.parse(document), version),
  meter: (document: string, version: Version): Meter => compileMeter(JSON.parse(document), version),
};
export { compileActions } from './actions.ts';
export { required } from './error.ts';
export { compileFlow } from './flow.ts';
export { compileGroup } from './group.ts';
export { listIn, numbered, sortedBy } from './lists.ts';
export { compileMatch } from './match.ts';
export { compileMeter } from './meter.ts';
export { narrowPort, portNumber } from './ports.ts';
export { compileTableFeatures, describeTableFeatures } from './table-features.ts';
