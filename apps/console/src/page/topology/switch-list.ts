import type { Api } from '@weir/http/api';
import { type Child, h } from '../dom.ts';
import { count } from '../format.ts';
import { href } from '../route.ts';
import { badge, deviceLink } from '../widgets/parts.ts';

const MAX_LISTED = 100;

type Switch = Api<'Topology'>['nodes'][number];

interface Choice {
  search: string;
  chosen: string | undefined;
  choose(id: string | undefined): void;
}

function wiring(node: Switch, { links }: Api<'Topology'>): HTMLElement {
  const peers = new Map(
    links.filter(({ source }) => source.node === node.id).map((link) => [link.source.port, link.destination]),
  );
  const lines = node.ports.map((port) => {
    const peer = peers.get(port.number);
    const other = port.up ? h('span', { class: 'quiet' }, port.name) : badge('down');
    return h(
      'div',
      {},
      h('dt', {}, `Port ${port.label}`),
      h('dd', {}, peer ? [deviceLink(peer.node), `, port ${peer.port}`] : other),
    );
  });
  return h(
    'div',
    { class: 'wiring' },
    h('dl', { 'aria-label': 'Ports' }, lines),
    h('a', { class: 'button', href: href(['devices', node.id]) }, 'Open device'),
  );
}

/** The graph as text, which is also how the keyboard reaches a switch. */
export function switchList(topology: Api<'Topology'>, { search, chosen, choose }: Choice): Child {
  const wanted = search.toLowerCase();
  const found = topology.nodes.filter((node) => `${node.id} ${node.description}`.toLowerCase().includes(wanted));
  const listed = found.slice(0, MAX_LISTED);
  const picked = topology.nodes.find((node) => node.id === chosen);
  if (picked && !listed.includes(picked)) listed.unshift(picked);
  const items = listed.map((node) =>
    h(
      'li',
      { 'data-key': node.id },
      h(
        'button',
        { 'aria-expanded': String(node === picked), onclick: () => choose(node === picked ? undefined : node.id) },
        h('b', {}, node.id),
        h('small', {}, [`OpenFlow ${node.version}`, node.description].filter(Boolean).join(' · ')),
      ),
      node === picked && wiring(node, topology),
    ),
  );
  return [
    h('ul', {}, items),
    found.length === 0 && h('p', { class: 'quiet' }, 'No switch matches.'),
    found.length > MAX_LISTED &&
      h('p', { class: 'quiet' }, `Search to find the other ${count(found.length - MAX_LISTED)}.`),
  ];
}
