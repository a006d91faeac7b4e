import { type FeatureId, type FieldId, standardField, type TableFeatures, type TableProperty } from '@weir/openflow';
import { TABLE_CONFIG, TABLE_FIELDS } from '../definitions/vocabulary.ts';
import { bitsToText, type Data, localName, textToBits, type Value } from '../schema/data.ts';
import { ACTION_ROWS } from './action-rows.ts';
import { CompileError } from './error.ts';
import { chosenMember, listIn, numbered, sortedBy } from './lists.ts';

type Codes = Record<string, number>;

const INSTRUCTION_CODES: Codes = {
  'go-to-table': 1,
  'write-metadata': 2,
  'write-actions': 3,
  'apply-actions': 4,
  'clear-actions': 5,
  meter: 6,
};

const ACTION_CODES: Codes = {
  'output-action': 0,
  'set-field': 25,
  ...Object.fromEntries(ACTION_ROWS.map(({ name, code }) => [name, code])),
};

/** The codec's property types by their container's name; `-miss` and `Miss` are appended alike. */
const PROPERTY_TYPES: Record<string, string> = {
  instructions: 'instructions',
  tables: 'nextTables',
  'write-actions': 'writeActions',
  'apply-actions': 'applyActions',
  'match-setfield': 'match',
  'wildcard-setfield': 'wildcards',
  'write-setfield': 'writeSetField',
  'apply-setfield': 'applySetField',
};

function keyOf<Item>(table: Record<string, Item>, item: Item): string | undefined {
  return Object.keys(table).find((key) => table[key] === item);
}

export function compileTableFeatures(data: Data): TableFeatures {
  return {
    tableId: data['table-id'] as number,
    name: (data.name as string | undefined) ?? '',
    metadataMatch: BigInt((data['metadata-match'] as string | undefined) ?? 0),
    metadataWrite: BigInt((data['metadata-write'] as string | undefined) ?? 0),
    config: textToBits(data.config as string | undefined, TABLE_CONFIG),
    maxEntries: (data['max-entries'] as number | undefined) ?? 0,
    properties: sortedBy('order', listIn(data['table-properties'], 'table-feature-properties')).map(compileProperty),
  };
}

function compileProperty(entry: Data): TableProperty {
  const name = chosenMember(entry);
  if (!name) throw new CompileError(`the table property with order ${entry.order} is empty`);
  const data = entry[name] as Data;
  const plain = name.replace(/-miss$/, '');
  const type = PROPERTY_TYPES[plain] + (plain === name ? '' : 'Miss');
  if (plain === 'instructions')
    return { type, instructions: featureIds(data.instruction, INSTRUCTION_CODES) } as TableProperty;
  if (plain === 'tables') return { type, tableIds: data['table-ids'] ?? [] } as TableProperty;
  if (plain.endsWith('actions')) return { type, actions: featureIds(data.action, ACTION_CODES) } as TableProperty;
  const fields = ((data['set-field-match'] ?? []) as Data[]).map(
    (field): FieldId => ({
      field: TABLE_FIELDS[localName(field['match-type'] as string)],
      masked: field['has-mask'] === true,
    }),
  );
  return { type, fields } as TableProperty;
}

function featureIds(list: Value | undefined, codes: Codes): FeatureId[] {
  return sortedBy('order', list).map((entry) => {
    const name = chosenMember(entry) ?? 'an empty entry';
    if (!(name in codes)) throw new CompileError(`table features cannot list ${name}`);
    return { code: codes[name] };
  });
}

/** Vendor properties, actions and fields have no place in the model, so they are not listed. */
export function describeTableFeatures(features: TableFeatures): Data {
  const properties = numbered('order', features.properties.flatMap(describeProperty));
  return {
    'table-id': features.tableId,
    name: features.name,
    'metadata-match': features.metadataMatch.toString(),
    'metadata-write': features.metadataWrite.toString(),
    'max-entries': features.maxEntries,
    config: bitsToText(features.config, TABLE_CONFIG),
    'table-properties': properties && { 'table-feature-properties': properties },
  };
}

function describeProperty(property: TableProperty): Data[] {
  const plain = keyOf(PROPERTY_TYPES, property.type.replace(/Miss$/, ''));
  if (!plain) return [];
  const name = property.type.endsWith('Miss') ? `${plain}-miss` : plain;
  if ('instructions' in property)
    return [{ [name]: { instruction: featureNames(property.instructions, INSTRUCTION_CODES) } }];
  if ('actions' in property) return [{ [name]: { action: featureNames(property.actions, ACTION_CODES) } }];
  if ('tableIds' in property) return [{ [name]: { 'table-ids': property.tableIds } }];
  const masks = new Map<string, boolean>();
  for (const { field, masked } of 'fields' in property ? property.fields : []) {
    const identity = field === 'unknown' ? undefined : keyOf(TABLE_FIELDS, standardField(field));
    if (identity) masks.set(`opendaylight-table-types:${identity}`, masked);
  }
  return [
    { [name]: { 'set-field-match': [...masks].map(([type, masked]) => ({ 'match-type': type, 'has-mask': masked })) } },
  ];
}

function featureNames(ids: FeatureId[], codes: Codes): Data[] | undefined {
  const names = ids.flatMap(({ code }) => keyOf(codes, code) ?? []);
  return numbered(
    'order',
    names.map((name) => ({ [name]: {} })),
  );
}
