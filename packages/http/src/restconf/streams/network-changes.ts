import { comparePorts, type Host, type HostEvent, type LinkEvent, portKey } from '@weir/datastore';
import { buildPath, type Data, NODES, type Path, TOPOLOGY } from '@weir/model';
import { describeHostNode, isListed, portPoint } from '../read/hosts.ts';
import { describeHostLinks, describeLink, TOPOLOGY_ID } from '../read/topology.ts';

/** Without a value, a created or updated entry is to be read from the tree. */
interface EntryChange {
  path: Path;
  operation: 'created' | 'updated' | 'deleted';
  value?: Data;
}

/** What a link or host event changes in the inventory or in the topology. */
export function networkChanges(event: LinkEvent | HostEvent, tree: string): EntryChange[] {
  if ('link' in event) return linkChanges(event);
  const before = event.type === 'host-removed' ? event.host : 'before' in event ? event.before : undefined;
  const after = event.type === 'host-removed' ? undefined : event.host;
  const [old, now] = [before, after].map((host) => (host && isListed(host) ? [host] : []));
  if (tree === NODES) return connectorChanges([...old, ...now]);
  return [
    ...differences('node', old.map(describeHostNode), now.map(describeHostNode)),
    ...differences('link', old.flatMap(describeHostLinks), now.flatMap(describeHostLinks)),
  ];
}

/** The plain id may pass to or from the link's sibling. */
function linkChanges({ type, link, sibling }: LinkEvent): EntryChange[] {
  const other = sibling && { source: link.source, destination: sibling };
  const isFirst = sibling === undefined || comparePorts(link.destination, sibling) < 0;
  const absent = other ? [describeLink(other, true)] : [];
  const present = [describeLink(link, isFirst), ...(other ? [describeLink(other, !isFirst)] : [])];
  return type === 'link-added' ? differences('link', absent, present) : differences('link', present, absent);
}

function connectorChanges(hosts: Host[]): EntryChange[] {
  const ports = new Map(hosts.map(({ attachment }) => [portKey(attachment), portPoint(attachment)]));
  return Array.from(ports.values(), ({ node, id }) => ({
    path: buildPath([[NODES], ['node', node], ['node-connector', id]]),
    operation: 'updated',
  }));
}

function differences(list: 'node' | 'link', before: Data[], after: Data[]): EntryChange[] {
  const [old, now] = [before, after].map(
    (entries) => new Map(entries.map((entry) => [entry[`${list}-id`] as string, entry])),
  );
  return [...new Set([...old.keys(), ...now.keys()])]
    .filter((id) => JSON.stringify(old.get(id)) !== JSON.stringify(now.get(id)))
    .map((id) => ({
      path: buildPath([[TOPOLOGY], ['topology', TOPOLOGY_ID], [list, id]]),
      operation: !now.has(id) ? 'deleted' : old.has(id) ? 'updated' : 'created',
      value: now.get(id),
    }));
}
