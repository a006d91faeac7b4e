import type { Api } from '@weir/http/api';
import { type Child, h } from '../dom.ts';
import { count, plural } from '../format.ts';
import { href } from '../route.ts';
import { badge, deviceLink } from '../widgets/parts.ts';
import { hostName, MAX_HOSTS_PER_SWITCH, type Picture } from './elements.ts';

const MAX_LISTED = 100;

type Switch = Api<'Topology'>['nodes'][number];

interface Choice {
  search: string;
  chosen: string | undefined;
  choose(id: string | undefined): void;
}

function wiring(node: Switch, { topology: { nodes, links }, hosts, segments }: Picture): HTMLElement {
  const isHere = (port: number, end: { node: string; port: number }): boolean =>
    end.node === node.id && end.port === port;
  const lines = node.ports
    .toSorted((a, b) => a.number - b.number)
    .map(({ number, label, name, up }) => {
      const peers = links
        .filter(({ source }) => isHere(number, source))
        .map(({ destination: { node: id, port } }) => [
          deviceLink(id, nodes.find((other) => other.id === id)?.name),
          `, port ${port}`,
        ]);
      const attached = hosts.filter(({ attachment }) => isHere(number, attachment));
      const ends = [
        ...peers,
        ...(attached.length > MAX_HOSTS_PER_SWITCH ? [plural(attached.length, 'host')] : attached.map(hostName)),
      ];
      const isBlocked = segments.some(({ ports }) => ports.some((port) => port.blocked && isHere(number, port)));
      const nothing = up ? h('span', { class: 'quiet' }, name) : badge('down');
      const beyond = ends.length > 0 ? ends.map((end) => h('p', {}, end)) : nothing;
      return h('div', {}, h('dt', {}, `Port ${label}`), h('dd', {}, beyond, isBlocked && badge('blocked', 'warn')));
    });
  return h(
    'div',
    { class: 'wiring' },
    h('dl', { 'aria-label': 'Ports' }, lines),
    h('a', { class: 'button', href: href(['devices', node.id]) }, 'Open device'),
  );
}

/** The graph as text, which is also how the keyboard reaches a switch. */
export function switchList(picture: Picture, { search, chosen, choose }: Choice): Child {
  const { topology } = picture;
  const wanted = search.toLowerCase();
  const found = topology.nodes.filter((node) =>
    `${node.id} ${node.name ?? ''} ${node.description}`.toLowerCase().includes(wanted),
  );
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
        h('b', {}, node.name ?? node.id),
        h(
          'small',
          {},
          [
            node.name && node.id,
            `OpenFlow ${node.version}`,
            ![node.name, 'None'].includes(node.description) && node.description,
          ]
            .filter(Boolean)
            .join(' · '),
        ),
      ),
      node === picked && wiring(node, picture),
    ),
  );
  return [
    h('ul', {}, items),
    found.length === 0 && h('p', { class: 'quiet' }, 'No switch matches.'),
    found.length > MAX_LISTED &&
      h('p', { class: 'quiet' }, `Search to find the other ${count(found.length - MAX_LISTED)}.`),
  ];
}
