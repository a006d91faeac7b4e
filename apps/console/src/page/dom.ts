/** Strings become text nodes, never markup. That is the only way text gets into the page. */
export type Child = Node | string | number | false | null | undefined | Child[];

const HANDLERS = ['onclick', 'oninput', 'onchange', 'onsubmit', 'onkeydown'] as const;

type Handlers = Partial<Pick<GlobalEventHandlers, (typeof HANDLERS)[number]>>;
export type Attributes = Handlers & Record<string, unknown>;

function nodes(children: Child[]): Node[] {
  return children.flatMap((child): Node[] => {
    if (Array.isArray(child)) return nodes(child);
    if (child === false || child === null || child === undefined) return [];
    return [child instanceof Node ? child : document.createTextNode(String(child))];
  });
}

function fill<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') Reflect.set(element, name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...nodes(children));
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** Replaces the content of `parent`. */
export function show(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...nodes(children));
}

/**
 * Like `show`, but changes only what differs, so that focus and text selection outlast a refresh.
 * An element with a `data-key` is never reused for one with another key.
 */
export function patch(parent: Element, ...children: Child[]): void {
  const wanted = nodes(children);
  const keys = new Set(wanted.map(keyOf));
  for (const [index, next] of wanted.entries()) {
    let current: ChildNode | undefined = parent.childNodes[index];
    while (current && keyOf(current) !== null && !keys.has(keyOf(current))) {
      current.remove();
      current = parent.childNodes[index];
    }
    if (current && current.nodeName === next.nodeName && keyOf(current) === keyOf(next)) update(current, next);
    else parent.insertBefore(next, current ?? null);
  }
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
}

function keyOf(node: Node): string | null {
  return node instanceof Element ? node.getAttribute('data-key') : null;
}

function update(current: Node, next: Node): void {
  if (!(current instanceof Element && next instanceof Element)) {
    if (current.nodeValue !== next.nodeValue) current.nodeValue = next.nodeValue;
    return;
  }
  for (const name of current.getAttributeNames()) if (!next.hasAttribute(name)) current.removeAttribute(name);
  for (const { name, value } of next.attributes) {
    if (current.getAttribute(name) !== value) current.setAttribute(name, value);
  }
  for (const handler of HANDLERS) Reflect.set(current, handler, Reflect.get(next, handler));
  patch(current, [...next.childNodes]);
}
