import { localName, type Scalar, type Value } from '../schema/data.ts';
import { type Leaf, NOT_TEXT } from '../schema/leaves.ts';
import { NAMESPACES } from '../schema/modules.ts';
import type { Member } from '../schema/schema.ts';
import type { Dialect, Format } from './media-types.ts';

/** The punctuation of one encoding. */
export interface Syntax {
  /** Whether canonical data is already in this form, so that `JSON.stringify` can write it. */
  readonly canonical: boolean;
  readonly document: [open: string, close: string];
  readonly list: [open: string, close: string];
  readonly separator: string;
  /** What stands before a member's value, or before its list of values. */
  label(member: Member): string;
  open(member: Member): string;
  close(member: Member): string;
  leaf(member: Member, leaf: Leaf, value: Value): string;
}

const JSON_SYNTAX: Syntax = {
  canonical: true,
  document: ['{', '}'],
  list: ['[', ']'],
  separator: ',',
  label: ({ key }) => `"${key}":`,
  open: () => '{',
  close: () => '}',
  leaf: (_member, _leaf, value) => JSON.stringify(value),
};

const DRAFT_JSON_SYNTAX: Syntax = {
  ...JSON_SYNTAX,
  canonical: false,
  leaf: (_member, { form }, value) => (form === 'wide' ? String(value) : JSON.stringify(value)),
};

const XML_SYNTAX: Syntax = {
  canonical: false,
  document: ['', ''],
  list: ['', ''],
  separator: '',
  label: () => '',
  open: (member) => `<${member.name}${defaultNamespace(member)}>`,
  close: ({ name }) => `</${name}>`,
  leaf(member, { form }, value) {
    const start = `<${member.name}${defaultNamespace(member)}`;
    if (form === 'empty') return `${start}/>`;
    const modules = new Set<string>();
    let text = String(value as Scalar);
    // The prefix is OpenDaylight's, which its own tests look for in the text.
    if (form === 'identity')
      return `${start} xmlns:x="${NAMESPACES[text.split(':')[0]]}">x:${localName(text)}</${member.name}>`;
    if (form === 'reference') text = qualifyReference(text, modules);
    const prefixes = [...modules].map((module) => ` xmlns:${module}="${NAMESPACES[module]}"`).join('');
    return `${start}${prefixes}>${escapeXml(text)}</${member.name}>`;
  },
};

export function syntaxOf(format: Format, dialect: Dialect = 'rfc'): Syntax {
  if (format === 'xml') return XML_SYNTAX;
  return dialect === 'rfc' ? JSON_SYNTAX : DRAFT_JSON_SYNTAX;
}

function defaultNamespace({ module }: Member): string {
  return module ? ` xmlns="${NAMESPACES[module]}"` : '';
}

/** XML wants a prefix on every name of an instance identifier. Module names serve as the prefixes. */
function qualifyReference(reference: string, modules: Set<string>): string {
  let current: string | undefined;
  return reference.replace(/'[^']*'|"[^"]*"|([/[])(?:([\w-]+):)?([a-z_][\w.-]*)/gi, (all, sign, module, name) => {
    if (module && Object.hasOwn(NAMESPACES, module)) current = module;
    if (!sign || !current) return all;
    modules.add(current);
    return `${sign}${current}:${name}`;
  });
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
const UNSAFE_IN_XML = new RegExp(`[&<>\\r]|${NOT_TEXT.source}`, 'gu');

/** Characters that XML cannot carry, which only a switch can have sent, become U+FFFD. */
function escapeXml(text: string): string {
  return text.replace(UNSAFE_IN_XML, (character) => ESCAPES[character] ?? '\ufffd');
}
