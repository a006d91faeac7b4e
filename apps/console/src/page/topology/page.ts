import type { Api } from '@weir/http/api';
import { get } from '../api.ts';
import { type Child, h, patch } from '../dom.ts';
import { count, naturally, plural } from '../format.ts';
import { onEvents } from '../live.ts';
import { href, type PageContext } from '../route.ts';
import { theme } from '../theme.ts';
import { icon } from '../widgets/icons.ts';
import { liveRegion } from '../widgets/live-region.ts';
import { heading, noSwitches, notice, searchBox } from '../widgets/parts.ts';
import { elementsOf, type Picture, Traffic } from './elements.ts';
import type { Graph } from './graph.ts';
import { cableCount, MAX_DRAWN, neighbourhood } from './neighbourhood.ts';
import { switchList } from './switch-list.ts';
import { Tracer } from './tracer.ts';

const EVENTS = [
  'device-added',
  'device-removed',
  'port-changed',
  'link-added',
  'link-removed',
  'tree-changed',
  'host-added',
  'host-moved',
  'host-removed',
];
const LEGEND = {
  switch: 'Switch',
  host: 'Host',
  busy: 'Wider with traffic',
  blocked: 'Blocked',
  down: 'Down',
  path: 'Traced path',
};
const PAN_STEP = 60;
const ZOOM_STEP = 1.25;

const KEYS: Record<string, (graph: Graph) => void> = {
  ArrowLeft: (graph) => graph.pan(PAN_STEP, 0),
  ArrowRight: (graph) => graph.pan(-PAN_STEP, 0),
  ArrowUp: (graph) => graph.pan(0, PAN_STEP),
  ArrowDown: (graph) => graph.pan(0, -PAN_STEP),
  '+': (graph) => graph.zoom(ZOOM_STEP),
  '-': (graph) => graph.zoom(1 / ZOOM_STEP),
  '0': (graph) => graph.fit(),
};

export function topologyPage(context: PageContext): Child {
  const { signal } = context;
  const traffic = new Traffic();
  const tracer = new Tracer(context, () => region.redraw());
  let graph: Graph | undefined;
  let chosen: string | undefined;
  let search = '';

  const canvas = h('div', {
    class: 'canvas',
    tabindex: 0,
    role: 'application',
    'aria-label': 'Topology graph. Arrow keys move it; plus and minus zoom.',
    onkeydown(event) {
      if (!graph || !Object.hasOwn(KEYS, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      KEYS[event.key](graph);
    },
  });
  const controls = h(
    'div',
    { class: 'tools' },
    h('button', { 'aria-label': 'Zoom in', onclick: () => graph?.zoom(ZOOM_STEP) }, icon('plus')),
    h('button', { 'aria-label': 'Zoom out', onclick: () => graph?.zoom(1 / ZOOM_STEP) }, icon('minus')),
    h('button', { onclick: () => graph?.fit() }, 'Fit'),
    h('button', { onclick: () => graph?.arrange() }, 'Arrange'),
  );
  const box = searchBox('Find a switch', search, (text) => {
    search = text;
    region.redraw();
  });
  const list = h('div', { class: 'switches' });
  const totals = h('p', { class: 'quiet' });
  const legend = h(
    'ul',
    { class: 'key', 'aria-label': 'Legend' },
    Object.entries(LEGEND).map(([name, text]) => h('li', { class: `key-${name}` }, text)),
  );
  const switches = h('section', { class: 'card side', 'aria-label': 'Switches' }, box, list);
  const steps = h('section', { class: 'card side', 'aria-label': 'Trace', hidden: true }, tracer.details);
  const board = h(
    'div',
    { class: 'board', hidden: true },
    h('div', { class: 'card graph' }, canvas, legend, controls),
    switches,
    steps,
  );

  function choose(id: string | undefined): void {
    chosen = id;
    region.redraw();
  }

  function open(id: string): void {
    location.hash = href(['devices', id]);
  }

  async function load(round: AbortSignal): Promise<Picture> {
    const [topology, hosts, segments, { Graph }] = await Promise.all([
      get<Api<'Topology'>>('topology', round),
      get<Api<'HostList'>>('hosts', round),
      get<Api<'SegmentList'>>('segments', round),
      import('./graph.ts'),
    ]);
    topology.nodes.sort((a, b) => naturally(a.id, b.id));
    const drawn = topology.nodes.length > MAX_DRAWN && neighbourhood(topology, chosen).nodes.map(({ id }) => id);
    const state = await get<Api<'LinkState'>>('link-state', round, { node: drawn ? drawn.join() : undefined });
    round.throwIfAborted();
    graph ??= new Graph(canvas, { chooseSwitch: choose, chooseHost: (name) => tracer.pick(name), open });
    traffic.record(state);
    return { topology, hosts, segments, state };
  }

  const region = liveRegion(signal, load, (picture): Child => {
    const { topology, hosts } = picture;
    const { nodes } = topology;
    board.hidden = nodes.length === 0;
    tracer.form.hidden = nodes.length === 0;
    switches.hidden = tracer.details.hasChildNodes() && chosen === undefined;
    steps.hidden = !switches.hidden;
    const counts = [plural(nodes.length, 'switch', 'switches'), plural(cableCount(topology), 'link')];
    patch(totals, [...counts, ...(hosts.length > 0 ? [plural(hosts.length, 'host')] : [])].join(', '));
    patch(list, switchList(picture, { search, chosen, choose }));
    tracer.suggest(hosts);
    graph?.update(elementsOf({ ...picture, topology: neighbourhood(topology, chosen) }, traffic));
    graph?.highlight(chosen, tracer.marks);
    if (nodes.length === 0) return noSwitches('topology');
    if (nodes.length > 1 && nodes.length <= MAX_DRAWN && topology.links.length === 0) {
      return h(
        'p',
        { class: 'quiet' },
        'Links appear once switches pass LLDP probes to Weir, as with --app table-miss.',
      );
    }
    return (
      nodes.length > MAX_DRAWN &&
      notice('plain', `The graph shows ${count(MAX_DRAWN)} switches. Choose one from the list to see those around it.`)
    );
  });

  onEvents(signal, EVENTS, region.refresh);
  theme.addEventListener('change', () => graph?.restyle(), { signal });
  signal.addEventListener('abort', () => graph?.destroy());
  return [heading('Topology', totals, tracer.form), region.element, tracer.summary, board];
}
