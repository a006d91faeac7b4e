import { h, svg } from '../dom.ts';
import { duration, NONE, scaled } from '../format.ts';
import type { Point, Rate } from '../rates.ts';

export interface Series {
  name: string;
  rate: Rate;
}

/** Drawings are 100 by 100, stretched to fit. */
const SIZE = 100;
const MIN_SPAN_MS = 10_000;

interface Frame {
  end: number;
  span: number;
  top: number;
}

/** The top of the scale is a round number with a round half. */
function frameOf(rates: Rate[]): Frame {
  const points = rates.flatMap((rate) => rate.points);
  const times = points.map((point) => point.time);
  const highest = Math.max(1, ...points.map((point) => point.value));
  const power = 10 ** Math.floor(Math.log10(highest));
  const end = Math.max(0, ...times);
  return {
    end,
    span: Math.max(MIN_SPAN_MS, end - Math.min(end, ...times)),
    top: power * ([1, 2, 3, 4, 6, 8].find((step) => step * power >= highest) ?? 10),
  };
}

function curve(points: Point[], frame: Frame, index: number): SVGElement | undefined {
  if (points.length < 2) return undefined;
  const x = (point: Point): string => (SIZE * (1 - (frame.end - point.time) / frame.span)).toFixed(2);
  const line = points.map((point) => `${x(point)},${(SIZE * (1 - point.value / frame.top)).toFixed(2)}`).join(' ');
  return svg(
    'g',
    { class: `series-${index}` },
    svg('polygon', { points: `${x(points[0])},${SIZE} ${line} ${x(points[points.length - 1])},${SIZE}` }),
    svg('polyline', { points: line }),
  );
}

function drawing(kind: string, rates: Rate[], frame: Frame): SVGElement {
  return svg(
    'svg',
    { class: `drawing ${kind}`, viewBox: `0 0 ${SIZE} ${SIZE}`, preserveAspectRatio: 'none', 'aria-hidden': 'true' },
    rates.map((rate, index) => curve(rate.points, frame, index)),
  );
}

export function latest(rate: Rate, unit: string): string {
  return rate.latest === undefined ? NONE : scaled(rate.latest, unit);
}

export function sparkline(rates: Rate[]): SVGElement {
  return drawing('sparkline', rates, frameOf(rates));
}

export function plot(title: string, unit: string, series: Series[]): HTMLElement {
  const rates = series.map(({ rate }) => rate);
  const frame = frameOf(rates);
  const ready = rates.some((rate) => rate.points.length > 1);
  const legend = series.map(({ name, rate }, index) =>
    h('span', { class: `legend series-${index}` }, `${name} `, h('b', {}, latest(rate, unit))),
  );
  const scale = [1, 0.5, 0].map((part) => h('span', {}, ready ? scaled(frame.top * part, '') : ''));
  return h(
    'figure',
    { class: 'card plot' },
    h('figcaption', {}, h('h2', {}, title), legend),
    h('div', { class: 'scale', 'aria-hidden': 'true' }, scale),
    ready ? drawing('area', rates, frame) : h('p', { class: 'area' }, 'Collecting readings…'),
    h('div', { class: 'times' }, h('span', {}, `${duration(frame.span / 1000)} ago`), h('span', {}, 'now')),
  );
}
