import type { Api } from '@weir/http/api';
import { alarmsPage } from './alarms.ts';
import { access, get, messageOf } from './api.ts';
import { checkPage } from './check.ts';
import { clusterPage } from './cluster.ts';
import { countersPage } from './counters.ts';
import { devicePage } from './device/page.ts';
import { devicesPage } from './devices.ts';
import { type Child, h, show } from './dom.ts';
import { historyPage } from './history.ts';
import { logPage } from './log.ts';
import { currentRoute, href, type Page } from './route.ts';
import { sidebar } from './sidebar.ts';
import { followTheme } from './theme.ts';
import { topologyPage } from './topology/page.ts';
import type { IconName } from './widgets/icons.ts';
import { placeholder } from './widgets/parts.ts';

const PAGES = new Map<string, Page>([
  ['topology', topologyPage],
  ['devices', (context) => (context.path.length > 1 ? devicePage(context) : devicesPage(context))],
  ['history', historyPage],
  ['checks', checkPage],
  ['log', logPage],
  ['counters', countersPage],
  ['cluster', clusterPage],
  ['alarms', alarmsPage],
]);

const signedIn = new AbortController();

function notFound(): Child {
  return placeholder('search', 'There is no such page', h('a', { href: href(['topology']) }, 'Go to the topology'));
}

/** Fills the window with a message. Loading the page again is what brings up the server's sign-in form. */
function standStill(name: IconName, title: string, text: string, action: string): void {
  const button = h('button', { class: 'primary', onclick: () => location.reload() }, action);
  show(document.body, h('main', { class: 'alone' }, placeholder(name, title, text), button));
  button.focus();
}

function focusSearch(event: KeyboardEvent): void {
  const typing = event.target instanceof Element && event.target.matches('input, textarea, select');
  const search = document.querySelector<HTMLElement>('input[type=search]');
  if (event.key !== '/' || event.ctrlKey || event.metaKey || typing || !search) return;
  event.preventDefault();
  search.focus();
}

function start(session: Api<'Session'>): void {
  const main = h('main', { tabindex: -1 });
  const skip = h('button', { class: 'skip', onclick: () => main.focus() }, 'Skip to content');
  show(document.body, skip, sidebar(session, signedIn.signal), main);

  let visit = new AbortController();
  function navigate(): void {
    visit.abort();
    visit = new AbortController();
    const route = currentRoute();
    const page = PAGES.get(route.path[0] ?? 'topology') ?? notFound;
    show(main, page({ ...route, session, signal: AbortSignal.any([visit.signal, signedIn.signal]) }));
    document.title = `${main.querySelector('h1')?.textContent ?? 'Not found'} · Weir`;
  }

  addEventListener('keydown', focusSearch);
  addEventListener(
    'hashchange',
    () => {
      const fromTab = document.activeElement?.closest('.tabs');
      navigate();
      ((fromTab && main.querySelector<HTMLElement>('.tabs [aria-current]')) || main).focus({ preventScroll: true });
      scrollTo(0, 0);
    },
    { signal: signedIn.signal },
  );
  navigate();
}

followTheme();
access.addEventListener('signed-out', () => {
  signedIn.abort();
  standStill('lock', 'You are signed out', 'Sign in again to go on where you were.', 'Sign in');
});
try {
  start(await get<Api<'Session'>>('session'));
} catch (error) {
  if (!signedIn.signal.aborted) standStill('warning', 'The console could not start', messageOf(error), 'Try again');
}
