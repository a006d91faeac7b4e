import {
  container,
  type Data,
  DocumentStream,
  enumeration,
  type Format,
  formatPath,
  LazyList,
  member,
  type Path,
  qualifiedMember,
  reference,
  syntaxOf,
  type Value,
} from '@weir/model';
import { type DataChange, OPERATIONS } from './leaves.ts';

/** A notification that would be longer is sent without its data. */
export const MAX_EVENT_LENGTH = 4 * 1024 * 1024;

const NOTIFICATION = member('sal-remote:data-changed-notification', container());
const EVENT = member('data-change-event', container());
const OPERATION = enumeration([...OPERATIONS]);

const isEntry = (path: Path): boolean => path.at(-1)?.key !== undefined;

function asMember(path: Path, value: Value): Value {
  return isEntry(path) ? new LazyList([value as Data]) : value;
}

/** Reads the value's lazy lists, which can be read only once. Undefined if it is too long for a notification. */
export async function materialize(path: Path, value: Value): Promise<{ json: string; value: Value } | undefined> {
  const top = qualifiedMember(path);
  let json = '';
  for await (const chunk of new DocumentStream(syntaxOf('json')).chunks(top, asMember(path, value))) {
    json += chunk;
    if (json.length > MAX_EVENT_LENGTH) return undefined;
  }
  const whole = JSON.parse(json)[top.key];
  return { json, value: isEntry(path) ? whole[0] : whole };
}

/** One `data-changed-notification`, or undefined if it would be too long. */
export async function writeChanges(format: Format, changes: DataChange[]): Promise<string | undefined> {
  const syntax = syntaxOf(format);
  let text = syntax.label(NOTIFICATION) + syntax.open(NOTIFICATION) + syntax.label(EVENT) + syntax.list[0];
  for (const [index, { path, operation, value }] of changes.entries()) {
    // The data of each event has a schema of its own, so the list is put together here.
    const top = qualifiedMember(path);
    const event = {
      ...EVENT,
      shape: container({ path: reference, operation: OPERATION, data: container({ [top.key]: top.shape }) }),
    };
    const stream = new DocumentStream({
      ...syntax,
      document: [index > 0 ? syntax.separator : '', ''],
      label: (of) => (of === event ? '' : syntax.label(of)),
    });
    const data = value === undefined ? undefined : { [top.key]: asMember(path, value) };
    for await (const chunk of stream.chunks(event, { path: formatPath(path), operation, data })) {
      text += chunk;
      if (text.length > MAX_EVENT_LENGTH) return undefined;
    }
  }
  return text + syntax.list[1] + syntax.close(NOTIFICATION);
}
