import { fieldId } from '../match/oxm.ts';
import type { FeatureId, TableFeatures, TableProperty, TableStats } from '../model/multipart.ts';
import { byVersion, type Layout, LENGTH, list, pad, rest, struct, text, u8, u16, u32, u64 } from '../wire/layout.ts';
import { variants } from '../wire/variants.ts';

const counts = { activeCount: u32, lookupCount: u64, matchedCount: u64 };
const stats10 = struct({ tableId: u8, _: pad(3), name: text(32), wildcards: u32, maxEntries: u32, ...counts });

export const tableStats: Layout<TableStats> = byVersion<TableStats>(
  {
    read: stats10.read,
    write(w, { name = '', wildcards = 0, maxEntries = 0, ...stats }, version, field) {
      stats10.write(w, { name, wildcards, maxEntries, ...stats }, version, field);
    },
  },
  struct({ tableId: u8, _: pad(3), ...counts }),
);

const fullId = struct({ code: u16, length: LENGTH, data: rest }, 'instruction or action id');
const NO_DATA = new Uint8Array();

const featureId: Layout<FeatureId> = {
  read(r, version) {
    const id = fullId.read(r, version);
    return id.data.length > 0 ? id : { code: id.code };
  },
  write: (w, { code, data = NO_DATA }, version, field) => fullId.write(w, { code, data }, version, field),
};

const instructions = struct({ instructions: list(featureId) });
const nextTables = struct({ tableIds: list(u8) });
const actions = struct({ actions: list(featureId) });
const fields = struct({ fields: list(fieldId) });
const experimenter = struct({ experimenter: u32, subtype: u32, data: rest });

const property = variants<TableProperty>(
  'table property',
  {
    instructions: [0, instructions],
    instructionsMiss: [1, instructions],
    nextTables: [2, nextTables],
    nextTablesMiss: [3, nextTables],
    writeActions: [4, actions],
    writeActionsMiss: [5, actions],
    applyActions: [6, actions],
    applyActionsMiss: [7, actions],
    match: [8, fields],
    wildcards: [10, fields],
    writeSetField: [12, fields],
    writeSetFieldMiss: [13, fields],
    applySetField: [14, fields],
    applySetFieldMiss: [15, fields],
    experimenter: [0xfffe, experimenter],
    experimenterMiss: [0xffff, experimenter],
  },
  { unknown: struct({ data: rest }), padding: 'uncounted' },
);

export const tableFeatures: Layout<TableFeatures> = struct(
  {
    length: LENGTH,
    tableId: u8,
    _: pad(5),
    name: text(32),
    metadataMatch: u64,
    metadataWrite: u64,
    config: u32,
    maxEntries: u32,
    properties: list(property),
  },
  'table features',
);
