import { didYouMean } from '@weir/openflow/nearest';
import { type SaxesOptions, SaxesParser, type SaxesTagNS } from 'saxes';
import { localName } from '../schema/data.ts';
import { quote, RestconfError } from '../schema/errors.ts';
import { NAMESPACES } from '../schema/modules.ts';
import {
  DISCARD,
  MAX_MEMBERS,
  MAX_NESTING,
  MAX_TOKEN_LENGTH,
  malformed,
  type Sink,
  type Source,
  tooDeep,
} from './sink.ts';

const KNOWN_NAMESPACES = new Set(['', ...Object.values(NAMESPACES)]);

/**
 * `on` adds each handler to the parser under a computed name. V8 turns an object that gains too many properties that way
 * into a slow dictionary, which halves the parser's speed, so they are declared beforehand.
 */
class Parser extends SaxesParser {
  constructor(options: SaxesOptions) {
    super(options);
    const self = this as unknown as Record<string, unknown>;
    self.attributeHandler = undefined;
    self.textHandler = undefined;
    self.cdataHandler = undefined;
  }
}

const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;

/** XML reads CR and CRLF as LF. The parser would do that too, but makes a string for each one. */
function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text;
  const bytes = Buffer.from(text);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== CARRIAGE_RETURN) bytes[length++] = bytes[at];
    else if (bytes[at + 1] !== LINE_FEED) bytes[length++] = LINE_FEED;
  }
  return bytes.toString('utf8', 0, length);
}

/**
 * Reads XML as if it were JSON: an element is its trimmed text or an object of its children by local name, and the
 * document is an object that holds the root element.
 */
export class XmlSource implements Source {
  readonly #text: string;
  readonly #parser: SaxesParser;
  readonly #target: Sink;
  /** The target, or `DISCARD` within an element that stays unread. */
  #sink: Sink;
  #at: number;
  /** Where the parser's text begins. Text pasted into a script often has a line break before the declaration. */
  readonly #start: number;
  /** The names of the open elements, and whether the innermost has had a child. */
  readonly #open: string[] = [];
  #hasChildren = true;
  /** Where the latest tag ended, and the text and the number of attributes since. */
  #tagEnd = 0;
  #content = '';
  #attributes = 0;
  #unreadStart = 0;
  #unreadDepth = -1;

  /** A `fragment` is the content of an element that stayed unread. Its namespaces have been checked already. */
  constructor(given: string, sink: Sink, fragment: boolean) {
    const text = withLineFeeds(given);
    this.#text = text;
    this.#target = sink;
    this.#sink = sink;
    this.#start = text.length - text.trimStart().length;
    this.#at = this.#start;
    const parser = new Parser({ xmlns: !fragment, fragment });
    const addText = (piece: string): void => {
      this.#content += piece;
    };
    parser.on('error', (error) => {
      throw malformed(`the body is not valid XML: ${error.message.replace(/^\d+:\d+: /, '').slice(0, 200)}`);
    });
    parser.on('doctype', () => {
      throw malformed('XML document types and entity definitions are not accepted');
    });
    parser.on('attribute', () => {
      if (++this.#attributes > MAX_MEMBERS) throw malformed(`an element has over ${MAX_MEMBERS} attributes`);
    });
    parser.on('text', addText);
    parser.on('cdata', addText);
    parser.on('opentag', (tag) => this.#openElement(localName(tag.name), (tag as SaxesTagNS).uri ?? ''));
    parser.on('closetag', (tag) => this.#closeElement(tag.isSelfClosing));
    this.#parser = parser;
    sink.openObject();
  }

  get line(): number {
    return this.#parser.line;
  }

  read(characters: number): boolean {
    const end = Math.min(this.#at + characters, this.#text.length);
    this.#parser.write(this.#text.slice(this.#at, end));
    this.#at = end;
    // The parser gathers such text in pieces that can take far more memory than their length.
    this.#checkLength(end - this.#start);
    if (end < this.#text.length) return false;
    this.#parser.close();
    this.#refuseText(this.#content.trim());
    this.#sink.closeObject();
    return true;
  }

  #openElement(name: string, namespace: string): void {
    this.#refuseText(this.#takeText());
    if (!KNOWN_NAMESPACES.has(namespace)) {
      const problem = `the namespace ${quote(namespace)} of ${quote(name)} is unknown`;
      throw new RestconfError('unknown-namespace', problem + didYouMean(namespace, KNOWN_NAMESPACES));
    }
    if (!this.#hasChildren) this.#sink.openObject();
    this.#hasChildren = false;
    if (this.#open.push(name) > MAX_NESTING) throw tooDeep();
    if (!this.#sink.member(name, true)) return;
    this.#sink = DISCARD;
    this.#unreadStart = this.#start + this.#tagEnd;
    this.#unreadDepth = this.#open.length;
  }

  #closeElement(isSelfClosing: boolean): void {
    const content = this.#takeText();
    if (this.#hasChildren) this.#refuseText(content);
    if (this.#open.length === this.#unreadDepth) {
      const end = isSelfClosing ? this.#unreadStart : this.#text.lastIndexOf('<', this.#start + this.#tagEnd - 1);
      this.#unreadDepth = -1;
      this.#sink = this.#target;
      this.#sink.value({ format: 'xml', bytes: Buffer.from(this.#text.slice(this.#unreadStart, end)) });
    } else if (this.#hasChildren) this.#sink.closeObject();
    else this.#sink.value(content);
    this.#open.pop();
    this.#hasChildren = true;
  }

  /** The text before the tag that has just ended. */
  #takeText(): string {
    const content = this.#content.trim();
    this.#checkLength(this.#parser.position);
    this.#tagEnd = this.#parser.position;
    this.#content = '';
    this.#attributes = 0;
    return content;
  }

  #checkLength(position: number): void {
    if (position - this.#tagEnd <= MAX_TOKEN_LENGTH) return;
    throw malformed(`a tag, with the text and comments before it, is longer than ${MAX_TOKEN_LENGTH} characters`);
  }

  #refuseText(content: string): void {
    if (content)
      throw malformed(`${quote(this.#open.at(-1) ?? 'value')} holds both elements and the text ${quote(content)}`);
  }
}
