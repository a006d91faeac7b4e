import type { StylesheetJson } from 'cytoscape';
import { colour } from '../theme.ts';

export const LABEL_FONT = { size: 12, family: 'system-ui, sans-serif' };

function glyph(path: string, stroke: string): string {
  const line = `fill="none" stroke="${stroke}" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"`;
  const image = `<svg xmlns="http://www.w3.org/2000/svg" width="96" height="96" viewBox="0 0 24 24"><path ${line} d="${path}"/></svg>`;
  return `data:image/svg+xml,${encodeURIComponent(image)}`;
}

/** The legend in pages.css draws the same lines. */
export function stylesheet(): StylesheetJson {
  const label = {
    'font-family': LABEL_FONT.family,
    'min-zoomed-font-size': 5,
    'text-background-color': colour('surface'),
    'text-background-opacity': 1,
    'text-background-padding': '2px',
  };
  const outline = (name: string): object => ({
    'outline-width': 3,
    'outline-offset': 3,
    'outline-color': colour(name),
  });
  return [
    {
      selector: 'node',
      style: {
        ...label,
        label: 'data(label)',
        shape: 'round-rectangle',
        width: 40,
        height: 40,
        'background-color': colour('brand'),
        'background-image': glyph('M5 8.5h14l-3-3M19 15.5H5l3 3', '#fff'),
        'background-width': '64%',
        'background-height': '64%',
        color: colour('text'),
        'font-size': LABEL_FONT.size,
        'text-valign': 'bottom',
        'text-margin-y': 7,
      },
    },
    { selector: 'node[kind = "switch"]', style: { 'font-weight': 600 } },
    {
      selector: 'node[at]',
      style: {
        shape: 'ellipse',
        width: 30,
        height: 30,
        'background-color': colour('hover'),
        'background-image': glyph('M4 5h16v11H4zM9 20h6M12 16v4', colour('quiet')),
        'border-width': 1,
        'border-color': colour('line-strong'),
      },
    },
    {
      selector: 'edge',
      style: {
        ...label,
        width: 'data(width)',
        'curve-style': 'bezier',
        'line-color': colour('line-strong'),
        color: colour('quiet'),
        'font-size': 10.5,
      },
    },
    {
      selector: 'edge[kind = "one-way"]',
      style: { 'target-arrow-shape': 'triangle', 'target-arrow-color': colour('line-strong') },
    },
    {
      selector: 'edge[kind = "blocked"]',
      style: { 'line-style': 'dashed', 'line-dash-pattern': [7, 5], 'line-color': colour('second') },
    },
    {
      selector: 'edge[kind = "down"]',
      style: { 'line-style': 'dashed', 'line-dash-pattern': [2, 4], 'line-color': colour('bad'), width: 2.5 },
    },
    ...['source', 'target'].map((end) => ({
      selector: `edge.rate-at-${end}`,
      style: { [`${end}-label`]: 'data(rate)', [`${end}-text-offset`]: 62, [`${end}-text-rotation`]: 'autorotate' },
    })),
    { selector: 'node.chosen, node.on-path', style: outline('accent') },
    { selector: 'node.failing', style: outline('bad') },
    {
      selector: 'edge.chosen',
      style: {
        color: colour('text'),
        label: 'data(rate)',
        'text-rotation': 'autorotate',
        'source-text-rotation': 'none',
        'target-text-rotation': 'none',
        'source-label': 'data(sourcePort)',
        'target-label': 'data(targetPort)',
        'source-text-offset': 46,
        'target-text-offset': 46,
      },
    },
    {
      selector: 'edge.on-path',
      style: { 'underlay-color': colour('accent'), 'underlay-opacity': 0.25, 'underlay-padding': 7 },
    },
    {
      selector: 'edge.on-path[kind != "down"], edge.chosen[kind = "cable"]',
      style: { 'line-color': colour('accent') },
    },
  ] as StylesheetJson;
}
