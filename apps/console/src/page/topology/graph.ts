import type { Core, ElementDefinition } from 'cytoscape';
import cytoscape from './cytoscape.ts';
import { type LayoutNode, layOut, type Point } from './layout.ts';
import { LABEL_FONT, stylesheet } from './style.ts';

const PADDING = 56;
const MAX_FIT_ZOOM = 1.25;
const MIN_NODE_WIDTH = 52;
/** With more cables than this, a rate is written only on those of the chosen switch. */
const MAX_RATED_CABLES = 16;

export interface GraphListeners {
  /** Undefined for the background. */
  chooseSwitch(id: string | undefined): void;
  chooseHost(name: string): void;
  open(id: string): void;
}

/** What a trace marks. Ports are `node:port`. */
export interface Marks {
  switches: Set<string>;
  ports: Set<string>;
  hosts: Set<string>;
  failing?: string;
}

export class Graph {
  readonly #view: Core;
  /** Everything the current layout has made room for. A link that flaps, or a switch that returns, moves nothing. */
  readonly #placed = new Map<string, Point | undefined>();
  #arrangedByHand = false;

  constructor(container: HTMLElement, listeners: GraphListeners) {
    this.#view = cytoscape({ container, style: stylesheet(), minZoom: 0.05, maxZoom: 3, autounselectify: true });
    this.#view.on('tap', ({ target }) => {
      const kind = target === this.#view ? undefined : target.data('kind');
      if (kind === 'host') listeners.chooseHost(target.data('label'));
      else listeners.chooseSwitch(kind === 'switch' ? target.id() : kind === 'hosts' ? target.data('at') : undefined);
    });
    this.#view.on('dbltap', 'node[kind = "switch"]', ({ target }) => listeners.open(target.id()));
    this.#view.on('resize', () => this.fit());
    this.#view.on('dragfree', () => {
      this.#arrangedByHand = true;
    });
  }

  update(wanted: Map<string, ElementDefinition>): void {
    const view = this.#view;
    const unplaced = [...wanted].filter(([id]) => !this.#placed.has(id)).map(([, element]) => element.group);
    view.batch(() => {
      for (const node of view.nodes()) this.#placed.set(node.id(), { ...node.position() });
      view.remove(view.elements().filter((element) => !wanted.has(element.id())));
      for (const [id, element] of wanted) {
        const present = view.getElementById(id);
        if (present.empty()) view.add({ ...element, position: this.#placed.get(id) });
        else {
          const { source, target, sourcePort, targetPort, ...changing } = element.data;
          for (const [name, value] of Object.entries(changing))
            if (present.data(name) !== value) present.data(name, value);
        }
      }
    });
    if (unplaced.includes('nodes') || (unplaced.length > 0 && !this.#arrangedByHand)) this.arrange();
    this.#placeRates();
  }

  /** Cables cross in their middles, so a rate is written near the lower end. */
  #placeRates(): void {
    const cables = this.#view.edges('[kind != "access"]');
    for (const cable of cables) {
      const lower = cable.source().position('y') > cable.target().position('y') ? 'source' : 'target';
      for (const end of ['source', 'target'])
        cable.toggleClass(`rate-at-${end}`, end === lower && cables.length <= MAX_RATED_CABLES);
    }
  }

  arrange(): void {
    const view = this.#view;
    const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
    ruler.font = `600 ${LABEL_FONT.size}px ${LABEL_FONT.family}`;
    const nodes = view.nodes().map((node): LayoutNode => {
      const { id, label, at, hasEdgePort } = node.data();
      return { id, parent: at, hasEdgePort, width: Math.max(MIN_NODE_WIDTH, ruler.measureText(label).width) };
    });
    const cables = view
      .edges('[kind != "access"]')
      .map((edge): [string, string] => [edge.source().id(), edge.target().id()]);
    const points = layOut(nodes, cables);
    view.resize();
    view.nodes().positions((node) => points.get(node.id()) as Point);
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

  highlight(id: string | undefined, marks: Marks | undefined): void {
    const view = this.#view;
    view.batch(() => {
      view.elements().removeClass('chosen on-path failing');
      if (id !== undefined) view.getElementById(id).addClass('chosen').connectedEdges().addClass('chosen');
      if (!marks) return;
      const { switches, ports, hosts, failing = '' } = marks;
      const isUsed = (ends: string): boolean => ends.split(' ').some((end) => ports.has(end));
      view
        .nodes()
        .filter((node) => switches.has(node.id()) || hosts.has(node.data('label')))
        .addClass('on-path');
      view
        .edges()
        .filter((edge) => isUsed(edge.data('ends')))
        .addClass('on-path');
      view.getElementById(failing).addClass('failing');
    });
  }

  restyle(): void {
    this.#view.style(stylesheet());
  }

  destroy(): void {
    this.#view.destroy();
  }
}
