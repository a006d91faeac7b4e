import { SaxesParser } from 'saxes';
import { flowList } from '../definitions/tree.ts';
import { type Data, PackedFlow } from '../schema/data.ts';
import { quote, RestconfError } from '../schema/errors.ts';
import { NAMESPACES } from '../schema/modules.ts';
import { didYouMean } from '../text/nearest.ts';
import { validate } from '../tree/validate.ts';
import { CHARACTERS_PER_TURN, Pace } from './pace.ts';
import { MAX_MEMBERS, MAX_NESTING, tooDeep } from './parse-json.ts';

const KNOWN_NAMESPACES = new Set(['', ...Object.values(NAMESPACES)]);

interface OpenElement {
  text: string;
  children: Record<string, unknown> | undefined;
  names: number;
}

/**
 * Parses XML into the form that JSON has, for the same validation: an element is its trimmed text or an object of its
 * children by local name, and a repeated element is an array. With `packing`, a valid `flow` comes as a `PackedFlow`.
 */
export async function parseXml(text: string, packing: boolean): Promise<unknown> {
  const parser = new SaxesParser({ xmlns: true });
  const open: OpenElement[] = [{ text: '', children: undefined, names: 0 }];
  let stillPacking = packing;
  const malformed = (problem: string): RestconfError =>
    new RestconfError('malformed-message', `line ${parser.line}: ${problem}`);
  const addText = (piece: string): void => {
    open[open.length - 1].text += piece;
  };

  parser.on('error', (error) => {
    throw malformed(`the body is not valid XML: ${error.message.replace(/^\d+:\d+: /, '')}`);
  });
  parser.on('doctype', () => {
    throw malformed('XML document types and entity definitions are not accepted');
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ uri, local }) => {
    if (open.push({ text: '', children: undefined, names: 0 }) > MAX_NESTING + 1) throw tooDeep();
    if (local === '__proto__') throw new RestconfError('unknown-element', '"__proto__" is not in the model');
    if (!KNOWN_NAMESPACES.has(uri)) {
      const problem = `the namespace ${quote(uri)} of ${quote(local)} is unknown${didYouMean(uri, KNOWN_NAMESPACES)}`;
      throw new RestconfError('unknown-namespace', `line ${parser.line}: ${problem}`);
    }
  });
  parser.on('closetag', ({ local }) => {
    const element = open.pop() as OpenElement;
    const content = element.text.trim();
    if (element.children && content)
      throw malformed(`${quote(local)} holds both elements and the text ${quote(content)}`);
    const parent = open[open.length - 1];
    const packed = stillPacking && local === 'flow' ? packFlow(element.children) : undefined;
    // Each failure costs an exception, and the body is refused anyway.
    if (local === 'flow' && !packed) stillPacking = false;
    addChild(parent, local, packed ?? element.children ?? content);
    if (parent.names > MAX_MEMBERS) throw malformed(`an element has over ${MAX_MEMBERS} kinds of children`);
  });
  // Text pasted into a script often has a line break before the declaration.
  const trimmed = text.trimStart();
  const pace = new Pace();
  for (let at = 0; at < trimmed.length; at += CHARACTERS_PER_TURN) {
    await pace.pauseAt(at);
    parser.write(trimmed.slice(at, at + CHARACTERS_PER_TURN));
  }
  parser.close();
  return open[0].children;
}

/** Checking each flow as it ends spreads the work, and keeps no objects. An invalid one is reported later, with its path. */
function packFlow(children: unknown): PackedFlow | undefined {
  try {
    const [flow] = validate(flowList, [children], '') as Data[];
    return new PackedFlow(flow.id as string, flow.table_id as number | undefined, JSON.stringify(flow));
  } catch (error) {
    if (error instanceof RestconfError) return undefined;
    throw error;
  }
}

function addChild(parent: OpenElement, name: string, value: unknown): void {
  parent.children ??= {};
  const earlier = Object.hasOwn(parent.children, name) ? parent.children[name] : undefined;
  if (earlier === undefined) parent.names++;
  if (Array.isArray(earlier)) earlier.push(value);
  else parent.children[name] = earlier === undefined ? value : [earlier, value];
}
