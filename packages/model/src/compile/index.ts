import type { Flow, Group, Meter, Version } from '@weir/openflow';
import type { Data } from '../schema/data.ts';
import { CompileError } from './error.ts';
import { compileFlow } from './flow.ts';
import { compileGroup } from './group.ts';
import { compileMeter } from './meter.ts';

export { compileActions } from './actions.ts';
export { flowConfig, groupConfig, meterConfig } from './config-form.ts';
export { describeMatch } from './describe-match.ts';
export { CompileError, required } from './error.ts';
export { compileFlow, describeFlow } from './flow.ts';
export { compileGroup, describeGroup } from './group.ts';
export { listIn, numbered, sortedBy } from './lists.ts';
export { compileMatch } from './match.ts';
export { compileMeter, describeMeter } from './meter.ts';
export { narrowPort, portId, portNumber } from './ports.ts';
export { compileTableFeatures, describeTableFeatures } from './table-features.ts';

/** Compiles stored documents, which were validated when they were written. */
export const configCompiler = {
  flow(document: string, table: number, version: Version): Flow[] {
    const data = JSON.parse(document) as Data;
    if (data.table_id !== table) {
      const found = data.table_id === undefined ? 'has no "table_id"' : `has the "table_id" ${data.table_id}`;
      throw new CompileError(`the flow is stored in table ${table} but ${found}`);
    }
    return compileFlow(data, table, version);
  },
  group: (document: string, version: Version): Group => compileGroup(JSON.parse(document), version),
  meter: (document: string, version: Version): Meter => compileMeter(JSON.parse(document), version),
};
