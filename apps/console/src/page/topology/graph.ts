import type { Api } from '@weir/http/api';
import type { Core, ElementDefinition, StylesheetJson } from 'cytoscape';
import { colour } from '../theme.ts';
import cytoscape from './cytoscape.ts';
import { cableId } from './neighbourhood.ts';

/** A larger network is drawn more tightly, so that its names stay readable. */
const MAX_ROOMY = 12;
const ROOMY = { idealEdgeLength: 170, nodeRepulsion: 900_000 };
const TIGHT = { idealEdgeLength: 50, nodeRepulsion: 200_000 };
const PADDING = 56;
const MAX_FIT_ZOOM = 1.25;

const SWITCH_GLYPH = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="0 0 24 24"><path fill="none" stroke="#fff" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round" d="M5 8.5h14l-3-3M19 15.5H5l3 3"/></svg>',
)}`;

function stylesheet(): StylesheetJson {
  const label = { 'font-family': 'system-ui, sans-serif', 'min-zoomed-font-size': 5 };
  const backing = {
    'text-background-color': colour('surface'),
    'text-background-opacity': 1,
    'text-background-padding': '2px',
  };
  return [
    {
      selector: 'node',
      style: {
        ...label,
        ...backing,
        label: 'data(id)',
        shape: 'round-rectangle',
        width: 40,
        height: 40,
        'background-color': colour('brand'),
        'background-image': SWITCH_GLYPH,
        'background-width': '64%',
        'background-height': '64%',
        color: colour('text'),
        'font-size': 12,
        'text-valign': 'bottom',
        'text-margin-y': 7,
      },
    },
    {
      selector: 'edge',
      style: {
        ...label,
        ...backing,
        width: 2,
        'curve-style': 'bezier',
        'line-color': colour('line-strong'),
        color: colour('text'),
        'font-size': 11,
      },
    },
    {
      selector: 'edge[?oneWay]',
      style: { 'line-style': 'dashed', 'target-arrow-shape': 'triangle', 'target-arrow-color': colour('line-strong') },
    },
    { selector: 'node.chosen', style: { 'outline-width': 3, 'outline-offset': 3, 'outline-color': colour('accent') } },
    {
      selector: 'edge.chosen',
      style: {
        'line-color': colour('accent'),
        'source-label': 'data(sourcePort)',
        'target-label': 'data(targetPort)',
        'source-text-offset': 46,
        'target-text-offset': 46,
      },
    },
  ];
}

/** The two directions of a cable are one line; a link seen in one direction only is an arrow. */
function elementsOf({ nodes, links }: Api<'Topology'>): Map<string, ElementDefinition> {
  const elements = new Map<string, ElementDefinition>(nodes.map(({ id }) => [id, { group: 'nodes', data: { id } }]));
  for (const link of links) {
    const { source, destination } = link;
    if (!elements.has(source.node) || !elements.has(destination.node)) continue;
    const id = cableId(link);
    const ends = {
      source: source.node,
      target: destination.node,
      sourcePort: source.port,
      targetPort: destination.port,
    };
    elements.set(id, { group: 'edges', data: { id, ...ends, oneWay: !elements.has(id) } });
  }
  return elements;
}

export class Graph {
  readonly #view: Core;
  /** Everything the current layout has made room for. A link that flaps, or a switch that returns, moves nothing. */
  readonly #placed = new Map<string, { x: number; y: number } | undefined>();
  #arrangedByHand = false;

  constructor(container: HTMLElement, onChoose: (id: string | undefined) => void, onOpen: (id: string) => void) {
    this.#view = cytoscape({ container, style: stylesheet(), minZoom: 0.05, maxZoom: 3, autounselectify: true });
    this.#view.on('tap', ({ target }) => onChoose(target !== this.#view && target.isNode() ? target.id() : undefined));
    this.#view.on('dbltap', 'node', ({ target }) => onOpen(target.id()));
    this.#view.on('resize', () => this.fit());
    this.#view.on('dragfree', () => {
      this.#arrangedByHand = true;
    });
  }

  update(topology: Api<'Topology'>): void {
    const wanted = elementsOf(topology);
    const unplaced = [...wanted].filter(([id]) => !this.#placed.has(id)).map(([, element]) => element.group);
    this.#view.batch(() => {
      for (const node of this.#view.nodes()) this.#placed.set(node.id(), { ...node.position() });
      this.#view.remove(this.#view.elements().filter((element) => !wanted.has(element.id())));
      for (const [id, element] of wanted) {
        const present = this.#view.getElementById(id);
        if (present.empty()) this.#view.add({ ...element, position: this.#placed.get(id) });
        else if (present.data('oneWay') !== element.data.oneWay) present.data('oneWay', element.data.oneWay);
      }
    });
    if (unplaced.includes('nodes') || (unplaced.length > 0 && !this.#arrangedByHand)) this.arrange();
  }

  arrange(): void {
    const view = this.#view;
    view.resize();
    // Starting from a circle, not at random, gives the same network much the same picture each time.
    const linked = view.edges().nonempty();
    view.layout({ name: linked ? 'circle' : 'grid', nodeDimensionsIncludeLabels: true }).run();
    if (linked) {
      const forces = view.nodes().length <= MAX_ROOMY ? ROOMY : TIGHT;
      view.layout({ name: 'cose', animate: false, componentSpacing: 100, ...forces }).run();
    }
    this.#placed.clear();
    for (const element of view.elements()) this.#placed.set(element.id(), undefined);
    this.#arrangedByHand = false;
    this.fit();
  }

  fit(): void {
    this.#view.fit(undefined, PADDING);
    this.#view.zoom(Math.min(this.#view.zoom(), MAX_FIT_ZOOM));
    this.#view.center();
  }

  zoom(factor: number): void {
    const renderedPosition = { x: this.#view.width() / 2, y: this.#view.height() / 2 };
    this.#view.zoom({ level: this.#view.zoom() * factor, renderedPosition });
  }

  pan(x: number, y: number): void {
    this.#view.panBy({ x, y });
  }

  highlight(id: string | undefined): void {
    this.#view.elements('.chosen').removeClass('chosen');
    if (id !== undefined) this.#view.getElementById(id).addClass('chosen').connectedEdges().addClass('chosen');
  }

  restyle(): void {
    this.#view.style(stylesheet());
  }

  destroy(): void {
    this.#view.destroy();
  }
}
