import { parseWantedState } from '@weir/http/wanted-state';
import { configCompiler } from '../src/compile/index.ts';

/** Checks an entry against the model, as a write to config does, and compiles the document that would be stored. */
export async function compile(kind, members, version = 4) {
  const keys = { flow: { id: '1', table_id: 0 }, group: { 'group-id': 1 }, meter: { 'meter-id': 1 } }[kind];
  const body = Buffer.from(JSON.stringify({ [kind]: [{ ...keys, ...members }] }));
  const { document } = (await parseWantedState(body, 'application/json', 'n')).get('n').at(-1);
  if (kind !== 'flow') return configCompiler[kind](document, version);
  return configCompiler.flow(document, members.table_id ?? 0, version);
}
