import type { HubEvent } from './services.ts';

export const HOST_EVENTS = ['host-added', 'host-moved', 'host-changed', 'host-removed'] as const;

/** Events of the network as a whole. Every member of a cluster holds all links and hosts, and reports these itself. */
export const NETWORK_EVENTS = ['link-added', 'link-removed', ...HOST_EVENTS, 'tree-changed'] as const;

/** A link concerns both its ends, a move both its ports, and the spanning tree every device. */
export function concerns(event: HubEvent, nodes: ReadonlySet<string>): boolean {
  if (event.type === 'tree-changed') return true;
  if ('link' in event) return nodes.has(event.link.source.node) || nodes.has(event.link.destination.node);
  return nodes.has(event.node) || (event.type === 'host-moved' && nodes.has(event.before.attachment.node));
}
