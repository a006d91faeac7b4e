import { normalizeMatch, overlaidRegisters, sortMatch } from '../match/normalize.ts';
import { describeLack, type KnownHeaders, knownHeaders, lackOfField, unmet } from '../match/prerequisites.ts';
import { fieldFromBigInt, ones } from '../match/values.ts';
import { VLAN } from '../model/constants.ts';
import { type Field, type FieldName, fieldNamed, standardField } from '../model/fields.ts';
import type { KnownField, Match } from '../model/match.ts';
import { TRAITS } from '../model/versions.ts';
import { fieldForProtocol, type NotationOptions } from '../text/context.ts';
import { type Bits, FIELD_WORDS, findField, parseSubfield, parseUnknownField, parseValue } from '../text/fields.ts';
import { SHORTHANDS } from '../text/match.ts';
import { parseBigInt } from '../text/scalars.ts';
import { type Item, noValue, type Span } from '../text/span.ts';

/** The bits of one field that a match has fixed so far, and the word that first did so. */
interface Condition extends Required<Bits> {
  word: Span;
}

const TCI = { ID: 0xfffn, PRESENT: BigInt(VLAN.PRESENT), PRIORITY: 0xe000n, ALL: 0xffffn };
const MATCH_WORDS = [...SHORTHANDS.keys(), 'eth', 'dl_vlan', ...FIELD_WORDS];
/** Fields whose word may stand for another one, depending on the protocol. They are placed after all others. */
const OVERLOADED = /^(?:tcp|udp|sctp)(?:Src|Dst)$|^icmpv4|^ipv4|^ipProto$/;

/** Collects the conditions of a match, which notation may give in any order and spread over several words. */
export class MatchReader {
  readonly #options: NotationOptions;
  readonly #conditions = new Map<FieldName, Condition>();
  readonly #overloaded: [Field, Item][] = [];
  readonly #unknown: Match = [];
  readonly #otherWords: () => string[];

  /** `otherWords` are valid in the same place, and may be what a misspelt word was meant to be. */
  constructor(options: NotationOptions, otherWords = (): string[] => []) {
    this.#options = options;
    this.#otherWords = otherWords;
  }

  add(item: Item): void {
    const { key, value, target } = item;
    target?.fail('"->" belongs in an action');
    const shorthand = SHORTHANDS.get(key.text);
    const field = findField(key.text);
    if (shorthand !== undefined || key.text === 'eth') {
      noValue(value, key.text);
      if (shorthand === undefined) this.#require('packetType', key, { value: 0n });
      else this.#require('ethType', key, { value: BigInt(shorthand[0]) });
      if (shorthand?.[1] !== undefined) this.#require('ipProto', key, { value: BigInt(shorthand[1]) });
    } else if (value.text === '*' && (field !== undefined || key.text === 'dl_vlan')) {
      // A wildcard is no condition.
    } else if (key.text === 'dl_vlan') {
      this.#vlanId(key, value);
    } else if (field !== undefined) {
      if (OVERLOADED.test(field.name)) this.#overloaded.push([field, item]);
      else this.#field(field, item);
    } else if (key.text.includes('[')) {
      const { field: name, offset, bits } = parseSubfield(key);
      const shift = BigInt(offset);
      const part = { value: parseBigInt(value, bits, key.text) << shift, mask: ones(bits) << shift };
      this.#place(fieldNamed(standardField(name)), key, part);
    } else {
      const unknown = parseUnknownField(key, value);
      this.#unknown.push(unknown ?? key.fail(`${key.quoted} is not a field`, [...this.#otherWords(), ...MATCH_WORDS]));
    }
  }

  finish(): Match {
    const { verbatim, version = 4, checkPrerequisites = !verbatim } = this.#options;
    // The protocol decides what the other overloaded words mean.
    for (const isProtocol of [true, false]) {
      const group = this.#overloaded.filter(([field]) => (field.name === 'ipProto') === isProtocol);
      const known = group.length > 0 ? this.#known(this.#fields({ numbersOnly: true })) : undefined;
      for (const [field, item] of group) {
        const generic = !verbatim || item.key.text.startsWith('tp_');
        this.#field(generic ? fieldForProtocol(field, known as KnownHeaders) : field, item);
      }
    }
    const fields = this.#fields();
    if (checkPrerequisites) this.#check(fields);
    const match = sortMatch(this.#unknown.length === 0 ? fields : [...fields, ...this.#unknown]);
    return TRAITS[version].oxm || verbatim ? match : normalizeMatch(match, version);
  }

  #known(fields: Match): KnownHeaders {
    return knownHeaders(this.#options.match?.concat(fields) ?? fields);
  }

  #check(fields: KnownField[]): void {
    const known = this.#known(fields);
    for (const { field } of fields) {
      const { word } = (this.#conditions.get(field) ?? this.#conditions.get('nxmVlanTci')) as Condition;
      const isPort = word.text.startsWith('tp_') && field.startsWith('tcp');
      const needs = isPort ? unmet(known, 'transport') : lackOfField(field, known);
      if (needs !== undefined) word.fail(describeLack(word.text, needs, known));
    }
  }

  #vlanId(word: Span, text: Span): void {
    const id = parseBigInt(text, 16, word.text);
    if (id === TCI.ALL) this.#require('nxmVlanTci', word, { value: 0n });
    else if (id > TCI.ID) text.fail(`dl_vlan is from 0 to 4095, or 0xffff for no tag, not ${text.quoted}`);
    else this.#require('nxmVlanTci', word, { value: id | TCI.PRESENT, mask: TCI.ID | TCI.PRESENT });
  }

  #field(named: Field, { key, value }: Item): void {
    const field = named.name === 'nxmInPort' ? fieldNamed('inPort') : named;
    // A tunnel option without a value only has to be present.
    if (field.variable && value.text === '') this.#require(field.name, key, { value: 0n, mask: 0n });
    else this.#place(field, key, parseValue(field, value, this.#options.ports));
  }

  /** Files a condition under the field that OpenFlow has for those bits. */
  #place(field: Field, word: Span, { value, mask = ones(field.bits) }: Bits): void {
    const { name, bits } = field;
    const partial = (mask & ones(bits)) !== ones(bits) && mask !== 0n;
    if (partial && !field.maskable && !this.#options.verbatim) word.fail(`${field.text} takes no mask`);
    const registers = overlaidRegisters(field);
    if (registers !== undefined) {
      registers.toReversed().forEach((register, index) => {
        const part = (whole: bigint): bigint => (whole >> BigInt(index * 32)) & ones(32);
        this.#require(register, word, { value: part(value), mask: part(mask) });
      });
    } else if (name === 'nxmInPort' && !partial) {
      this.#require('inPort', word, { value: value >= 0xff00n ? value | 0xffff0000n : value });
    } else if (name === 'nxmIpTos') {
      if (value & 3n) word.fail('the two low bits of nw_tos must be 0; they are matched by nw_ecn');
      this.#require('ipDscp', word, { value: value >> 2n, mask: mask >> 2n });
    } else if (name === 'vlanVid' && !this.#options.verbatim) {
      this.#require('nxmVlanTci', word, { value, mask: mask & ones(bits) });
    } else if (name === 'vlanPcp' && !this.#options.verbatim && mask !== 0n) {
      this.#require('nxmVlanTci', word, { value: (value << 13n) | TCI.PRESENT, mask: TCI.PRIORITY | TCI.PRESENT });
    } else {
      this.#require(name, word, { value, mask: mask & ones(bits) });
    }
  }

  #require(name: FieldName, word: Span, { value, mask = ones(fieldNamed(name).bits) }: Bits): void {
    const earlier = this.#conditions.getOrInsert(name, { value, mask, word });
    if ((earlier.value ^ value) & earlier.mask & mask) {
      word.fail(`${word.text} contradicts the ${earlier.word.text} at column ${earlier.word.column}`);
    }
    earlier.value |= value;
    earlier.mask |= mask;
  }

  /** Numbers are all that tells which headers a packet has. */
  #fields({ numbersOnly = false } = {}): KnownField[] {
    const fields: KnownField[] = [];
    const add = (field: FieldName, value: bigint, mask: bigint): void => {
      const { kind, bits, variable } = fieldNamed(field);
      if (numbersOnly && kind !== 'number' && kind !== 'port') return;
      if (mask === ones(bits)) fields.push({ field, value: fieldFromBigInt(field, value) });
      else if (mask !== 0n || variable) {
        fields.push({ field, value: fieldFromBigInt(field, value), mask: fieldFromBigInt(field, mask) });
      }
    };
    for (const [name, { value, mask, word }] of this.#conditions) {
      if (name !== 'nxmVlanTci' || this.#options.verbatim) {
        add(name, value, mask);
        continue;
      }
      add('vlanVid', value & ~TCI.PRIORITY, mask & ~TCI.PRIORITY);
      const untagged = value === 0n && (mask & TCI.PRESENT) !== 0n;
      if (untagged || (mask & TCI.PRIORITY) === 0n) continue;
      if ((mask & TCI.PRIORITY) !== TCI.PRIORITY || !(value & TCI.PRESENT)) {
        word.fail('OpenFlow matches a VLAN priority only as a whole, and only together with the bit 0x1000 for a tag');
      }
      add('vlanPcp', value >> 13n, 7n);
    }
    return fields;
  }
}
