import {
  enumeration,
  formatPath,
  formatUrlPath,
  id,
  inModule,
  leafList,
  localName,
  mandatory,
  NODES,
  type Path,
  parseReference,
  quote,
  RestconfError,
  reference,
  TOPOLOGY,
  text,
} from '@weir/model';
import { didYouMean } from '@weir/model/text';
import type { Rpcs } from '../rpc-definition.ts';
import type { DataChanges } from '../stream-registry.ts';
import { NEVER_SENT, NOTIFICATIONS } from './notifications.ts';

/** The draft names a stream after its subject. */
export const DRAFT_CHANGES = 'data-change-event-subscription';
export const DRAFT_NOTIFICATIONS = 'create-notification-stream';

const AUGMENT = 'sal-remote-augment';
const outputType = { [`${AUGMENT}:notification-output-type`]: enumeration(['JSON', 'XML']) };

export function dataChanges(path: Path, datastore: unknown = 'CONFIGURATION', scope: unknown = 'SUBTREE'): DataChanges {
  if (![NODES, TOPOLOGY].includes(path[0]?.member.key)) {
    throw new RestconfError('invalid-value', 'the path must lie in the inventory or the topology');
  }
  if (datastore === 'CONFIGURATION' && path[0].member.name !== 'nodes') {
    throw new RestconfError('invalid-value', 'the topology is in the OPERATIONAL datastore only');
  }
  return { path: formatPath(path), datastore, scope } as DataChanges;
}

/** Clients write `module:name`, or `(namespace?revision=date)name`. The names alone are unambiguous. */
export function notifications(given: string[]): { notifications: string[] } {
  const names = given.map((text) => {
    const local = /[\w-]*$/.exec(text)?.[0];
    const name = [...NOTIFICATIONS.keys(), ...NEVER_SENT].find((known) => localName(known) === local);
    if (name) return name;
    const hint = didYouMean(text, NOTIFICATIONS.keys()) || `; expected one of ${[...NOTIFICATIONS.keys()].join(', ')}`;
    throw new RestconfError('invalid-value', `there is no notification ${quote(text)}${hint}`);
  });
  if (names.length === 0) throw new RestconfError('missing-element', '"notifications" is empty');
  return { notifications: [...new Set(names)].sort() };
}

export const STREAM_RPCS: Rpcs = {
  'sal-remote:create-data-change-event-subscription': {
    input: {
      path: mandatory(reference),
      ...inModule(AUGMENT, {
        datastore: enumeration(['CONFIGURATION', 'OPERATIONAL']),
        scope: enumeration(['BASE', 'ONE', 'SUBTREE']),
      }),
      ...outputType,
    },
    output: { 'stream-name': text },
    harmless: true,
    async run(input, { streams, request, dialect }) {
      const path = parseReference(input.path as string);
      const subject = dataChanges(path, input[`${AUGMENT}:datastore`], input[`${AUGMENT}:scope`]);
      if (dialect === 'rfc') return { 'stream-name': await streams.create(subject, request.caller.role) };
      const json = input[`${AUGMENT}:notification-output-type`] === 'JSON' ? '/JSON' : '';
      const options = `/datastore=${subject.datastore}/scope=${subject.scope}${json}`;
      return { 'stream-name': DRAFT_CHANGES + formatUrlPath(path, dialect) + options };
    },
  },
  'sal-remote:create-notification-stream': {
    input: { notifications: mandatory(leafList(id)), ...outputType },
    output: { 'stream-name': text, 'notification-stream-identifier': text },
    harmless: true,
    async run(input, { streams, request, dialect }) {
      const subject = notifications(input.notifications as string[]);
      const json = input[`${AUGMENT}:notification-output-type`] === 'JSON' ? '/JSON' : '';
      const name =
        dialect === 'rfc'
          ? await streams.create(subject, request.caller.role)
          : `${DRAFT_NOTIFICATIONS}/${subject.notifications.join(',')}${json}`;
      return { 'stream-name': name, 'notification-stream-identifier': name };
    },
  },
};
