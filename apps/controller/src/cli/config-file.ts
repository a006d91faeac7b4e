import { extname } from 'node:path';
import type { Body } from './client.ts';
import { EXIT, Failure } from './failure.ts';
import { inputName, MAX_INPUT_BYTES, readText } from './input.ts';
import { yamlToJson } from './yaml.ts';

export const NOTATION = 'text/plain';

/** Judged by the first line that is no comment: a dump's header, or `name=value` where YAML has `name: value`. */
function isNotation(text: string, extension: string): boolean {
  const line = /^[ \t]*([^\s#].*)/m.exec(text)?.[1] ?? '';
  return (
    /^(OFPST|NXST)_/.test(line) ||
    ((line.includes('=') || /^\.(txt|flows)$/.test(extension)) &&
      !/^([{[/%]|- |---|["']?[\w:-]+["']?\s*:(\s|$))/.test(line))
  );
}

/** Reads wanted state as a request body. JSON, XML and ovs-ofctl notation go to the server as they are. */
export async function readConfigFile(file: string): Promise<Body> {
  const text = await readText(file);
  const first = text.trimStart()[0];
  if (first === undefined) throw new Failure(EXIT.badInput, `${inputName(file)} is empty`);
  if (first === '<') return { type: 'application/xml', text };
  const extension = extname(file).toLowerCase();
  if (!/^\.(json|ya?ml)$/.test(extension) && isNotation(text, extension)) return { type: NOTATION, text };
  const isJson = extension === '.json' || ('{['.includes(first) && !/^\.ya?ml$/.test(extension));
  try {
    return { type: 'application/json', text: isJson ? text : yamlToJson(text, MAX_INPUT_BYTES) };
  } catch (error) {
    throw new Failure(EXIT.badInput, `cannot read ${inputName(file)} as YAML: ${(error as Error).message}`);
  }
}
