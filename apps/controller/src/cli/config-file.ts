import { extname } from 'node:path';
import type { Scalar } from 'yaml';
import type { Body } from './client.ts';
import { EXIT, Failure } from './failure.ts';
import { inputName, readText } from './input.ts';

/** How often an anchor may be used, nested uses multiplied. */
export const MAX_ALIAS_USES = 100_000;

/**
 * Only what JSON would spell the same way becomes a number. Everything else reaches the server as the text that was
 * written, so YAML's own ideas of `0x800`, `010`, `1e3` or a 64-bit value never change it.
 */
function plainValue(text: string): unknown {
  if (/^(0|-?[1-9]\d{0,14})$/.test(text)) return Number(text);
  if (text === 'true' || text === 'false') return text === 'true';
  return /^(|~|null)$/.test(text) ? {} : text;
}

async function yamlToJson(text: string, name: string): Promise<string> {
  const { parseAllDocuments, visit } = await import('yaml');
  const documents = parseAllDocuments(text.replace(/\r\n?/g, '\n'), {
    schema: 'failsafe',
    merge: true,
    logLevel: 'silent',
  });
  const filled = documents.filter(
    ({ contents, errors }) => errors.length > 0 || (contents as Scalar | null)?.source !== '',
  );
  if (filled.length !== 1)
    throw new Failure(EXIT.badInput, `${name} holds ${filled.length} YAML documents; expected one`);
  const [document] = filled;
  try {
    if (document.errors.length > 0) throw document.errors[0];
    visit(document, {
      Scalar(key, scalar) {
        if (key !== 'key' && scalar.type === 'PLAIN' && !scalar.tag)
          scalar.value = plainValue(String(scalar.value ?? ''));
      },
    });
    const tree: unknown = document.toJS({ maxAliasCount: MAX_ALIAS_USES });
    if (typeof tree !== 'object') throw new Error('expected a mapping, such as "nodes:"');
    return JSON.stringify(tree);
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    throw new Failure(EXIT.badInput, `${name} is not valid YAML: ${reason.replace(/:$/, '')}`);
  }
}

/** Reads wanted state as a request body. JSON and XML go to the server as they are. */
export async function readConfigFile(file: string): Promise<Body> {
  const text = await readText(file);
  const first = text.trimStart()[0];
  if (first === undefined) throw new Failure(EXIT.badInput, `${inputName(file)} is empty`);
  if (first === '<') return { type: 'application/xml', text };
  const extension = extname(file).toLowerCase();
  const isJson = extension === '.json' || ('{['.includes(first) && !/^\.ya?ml$/.test(extension));
  return { type: 'application/json', text: isJson ? text : await yamlToJson(text, inputName(file)) };
}
