import { svg } from '../dom.ts';

const PATHS = {
  topology: 'M9.5 3h5v5h-5zM3 16h5v5H3zM16 16h5v5h-5zM11 8l-5 8M13 8l5 8M8 18.5h8',
  devices: 'M3 5h18v6H3zM3 14h18v6H3zM7 8h.01M7 17h.01M12 8h5M12 17h5',
  history: 'M4 12a8 8 0 1 0 2.5-5.8M4 4v4h4M12 8v4.5l3 2',
  counters: 'M5 20v-7M10 20V5M15 20V10M20 20v-4',
  cluster: 'M12 3l9 5-9 5-9-5zM3 12.5l9 5 9-5M3 17l9 5 9-5',
  alarms: 'M4 17h16l-2-3v-4a6 6 0 0 0-12 0v4zM10 21h4',
  checks: 'M12 3l8 3v6c0 4.5-3.2 7.8-8 9-4.8-1.2-8-4.5-8-9V6zM8.5 12l2.5 2.5 4.5-5',
  log: 'M4 6h.01M4 12h.01M4 18h.01M9 6h11M9 12h11M9 18h7',
  theme: 'M20 14.5A8.5 8.5 0 1 1 9.5 4a7 7 0 0 0 10.5 10.5z',
  leave: 'M10 4H5v16h5M10 12h10M16 8l4 4-4 4',
  search: 'M4 10.5a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0M15.5 15.5L20 20',
  warning: 'M12 4l9.5 16h-19zM12 10v4.5M12 17.5h.01',
  check: 'M4.5 12.5l5 5 10-11',
  lock: 'M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4',
  plus: 'M12 5v14M5 12h14',
  minus: 'M5 12h14',
  close: 'M6 6l12 12M18 6L6 18',
};

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  return svg('svg', { class: 'icon', viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: PATHS[name] }));
}
