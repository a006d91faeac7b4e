import {
  canonicalAddress,
  FIELDS,
  type FieldName,
  type FieldValue,
  formatMatch,
  type KnownField,
  parseMatch,
  sortMatch,
  TRAITS,
  type Version,
  VLAN,
} from '@weir/openflow';
import { EXTENSION_LIST, NICIRA_MATCHES } from '../definitions/nicira-vocabulary.ts';
import { UNMODELLED } from '../definitions/vocabulary.ts';
import { type Data, localName, type Value } from '../schema/data.ts';
import { CompileError, required } from './error.ts';
import { addressOf, maskedField, prefixField } from './masks.ts';
import { MATCH_ROWS, type MatchRow, row } from './match-rows.ts';
import { registerField } from './nicira-fields.ts';
import { portNumber, widenPort } from './ports.ts';
import { readUnmodelled } from './unmodelled.ts';

/** By the member of `match` under which they lie. */
const ROWS = Map.groupBy(MATCH_ROWS, ({ within, leaf }) => within[0] ?? leaf);
/** The leaf that each mask directly in `match` belongs to. */
const MASK_OWNERS = new Map(
  MATCH_ROWS.filter(({ within }) => within.length === 0).map(({ mask, leaf }) => [mask, leaf]),
);
const NO_ROWS: MatchRow[] = [];

/** Collects the fields of a `match`, or of a `set-field`, which has the same members. */
class FieldReader {
  readonly fields: KnownField[] = [];
  readonly #version: Version;
  readonly #setting: boolean;

  constructor(match: Data, version: Version, setting: boolean) {
    this.#version = version;
    this.#setting = setting;
    for (const key in match) {
      const rows = ROWS.get(key) ?? NO_ROWS;
      for (const each of rows) this.#readRow(each, match);
      if (key === 'vlan-match') this.#readVlan((match[key] as Data)['vlan-id'] as Data | undefined);
      else if (rows !== NO_ROWS) continue;
      else if (key === EXTENSION_LIST) this.#readExtensions(match[key] as Data[]);
      else if (key !== UNMODELLED) required(match, MASK_OWNERS.get(key) as string, `"${key}"`);
    }
    // This comes last, since the other members say which protocol a word such as tp_dst belongs to.
    if (match[UNMODELLED] !== undefined) this.#readUnmodelled(match[UNMODELLED] as string);
  }

  #readUnmodelled(text: string): void {
    const fields = readUnmodelled(parseMatch, text, { version: this.#version, match: this.fields });
    const twice = fields.find(({ field }) => field !== 'unknown' && this.fields.some((other) => other.field === field));
    if (twice)
      throw new CompileError(`"${UNMODELLED}" has ${formatMatch([twice])}, but another member has that field too`);
    this.fields.push(...(fields as KnownField[]));
  }

  #readRow({ field, within, leaf, mask, prefix }: MatchRow, match: Data): void {
    let holder: Data | undefined = match;
    for (const name of within) holder = holder?.[name] as Data | undefined;
    if (!holder) return;
    const given = holder[leaf];
    const givenMask = mask && holder[mask];
    if (given === undefined && givenMask === undefined) return;
    let entry: KnownField | undefined;
    if (prefix) {
      entry = this.#setting ? { field, value: addressOf(given as string) } : prefixField(field, given as string);
    } else if (givenMask === undefined) {
      entry = { field, value: this.#value(field, given as Value) };
    } else {
      const value = this.#value(field, required(holder, leaf, `"${mask}"`));
      entry = maskedField(field, value, this.#value(field, givenMask));
    }
    if (entry) this.fields.push(entry);
  }

  #value(field: FieldName, given: Value): FieldValue {
    switch (FIELDS[field].kind) {
      case 'port':
        return typeof given === 'number' ? widenPort(given) : portNumber(given as string, this.#version);
      case 'bigint':
        return BigInt(given as string);
      case 'mac':
        return (given as string).toLowerCase();
      case 'ipv6':
        return canonicalAddress('ipv6', given as string);
      default:
        return given as number | string;
    }
  }

  #readVlan(vlan: Data | undefined): void {
    if (!vlan) return;
    const field = 'vlanVid';
    const id = vlan['vlan-id'] as number | undefined;
    const present = vlan['vlan-id-present'] === true;
    if (this.#setting) this.fields.push({ field, value: VLAN.PRESENT | required(vlan, 'vlan-id', 'set-field') });
    else if (!TRAITS[this.#version].oxm && id !== undefined)
      this.fields.push({ field, value: id && VLAN.PRESENT | id });
    else if (present && !id) this.fields.push({ field, value: VLAN.PRESENT, mask: VLAN.PRESENT });
    else this.fields.push({ field, value: (present ? VLAN.PRESENT : VLAN.NONE) | (id ?? 0) });
  }

  #readExtensions(extensions: Data[]): void {
    for (const { extension, 'extension-key': key } of extensions) {
      const members = Object.entries((extension ?? {}) as Record<string, Data>);
      if (members.length === 0) throw new CompileError(`the extension ${localName(key as string)} holds no field`);
      for (const [member, content] of members) {
        const name = localName(member);
        const [field, leaf] = NICIRA_MATCHES[name] ?? [registerField(required<string>(content, 'reg', name)), 'value'];
        required(content, leaf, name);
        this.#readRow(row(field, leaf, 'mask'), content);
      }
    }
  }
}

export function compileMatch(match: Value | undefined, version: Version): KnownField[] {
  return match ? (sortMatch(new FieldReader(match as Data, version, false).fields) as KnownField[]) : [];
}

/** The fields that a `set-field` action sets. */
export function compileSetFields(setField: Data, version: Version): KnownField[] {
  const { fields } = new FieldReader(setField, version, true);
  if (fields.length === 0) throw new CompileError('set-field names no field to set');
  return fields;
}
