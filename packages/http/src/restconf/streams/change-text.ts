import {
  container,
  type Data,
  DocumentStream,
  enumeration,
  type Format,
  formatPath,
  LazyList,
  member,
  qualifiedMember,
  reference,
  syntaxOf,
} from '@weir/model';
import { type DataChange, OPERATIONS } from './leaves.ts';

/** A notification that would be longer is sent without its data. */
export const MAX_EVENT_LENGTH = 4 * 1024 * 1024;

const NOTIFICATION = member('sal-remote:data-changed-notification', container());
const EVENT = member('data-change-event', container());
const OPERATION = enumeration([...OPERATIONS]);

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
    const whole = value !== undefined && path.at(-1)?.key !== undefined ? new LazyList([value as Data]) : value;
    const data = whole === undefined ? undefined : { [top.key]: whole };
    for await (const chunk of stream.chunks(event, { path: formatPath(path), operation, data })) {
      text += chunk;
      if (text.length > MAX_EVENT_LENGTH) return undefined;
    }
  }
  return text + syntax.list[1] + syntax.close(NOTIFICATION);
}
