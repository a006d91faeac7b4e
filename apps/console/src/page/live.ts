const REFRESH_MS = 2000;
/** A slow answer stretches the pause, so that an open tab takes at most about a fifth of the server's time. */
const PAUSE_PER_BUSY_TIME = 4;
const EVENT_DELAY_MS = 150;

export interface Source<Data> {
  load(signal: AbortSignal): Promise<Data>;
  render(data: Data): void;
  fail(error: unknown): void;
}

/**
 * Loads and renders again and again, until `signal` aborts, resting while the tab is hidden.
 * The returned function starts over at once; an answer to an earlier question is then ignored.
 */
export function keepFresh<Data>(signal: AbortSignal, source: Source<Data>): () => void {
  let timer: number | undefined;
  let round = new AbortController();

  async function refresh(): Promise<void> {
    clearTimeout(timer);
    round.abort();
    round = new AbortController();
    const current = AbortSignal.any([signal, round.signal]);
    if (current.aborted) return;
    const start = performance.now();
    try {
      const data = await source.load(current);
      if (!current.aborted) source.render(data);
    } catch (error) {
      if (!current.aborted) source.fail(error);
    }
    if (current.aborted || document.hidden) return;
    timer = setTimeout(refresh, Math.max(REFRESH_MS, PAUSE_PER_BUSY_TIME * (performance.now() - start)));
  }

  document.addEventListener('visibilitychange', () => document.hidden || refresh(), { signal });
  void refresh();
  return () => void refresh();
}

/** Listens to a stream under /api. A browser allows few connections to one server, so a hidden tab gives its own up. */
export function followStream(
  signal: AbortSignal,
  path: string,
  types: string[],
  listener: (type: string, data: string) => void,
): void {
  let stream: EventSource | undefined;
  function follow(): void {
    stream?.close();
    if (signal.aborted || document.hidden) return;
    stream = new EventSource(`api/${path}`);
    for (const type of types) stream.addEventListener(type, ({ data }) => listener(type, data));
  }

  document.addEventListener('visibilitychange', follow, { signal });
  signal.addEventListener('abort', follow);
  follow();
}

/** Calls `listener` once a burst of these events is over. A burst that never ends is left to the regular refresh. */
export function onEvents(signal: AbortSignal, types: string[], listener: () => void): void {
  let timer: number | undefined;
  followStream(signal, `events?type=${types.join(',')}`, [...types, 'missed'], () => {
    clearTimeout(timer);
    timer = setTimeout(listener, EVENT_DELAY_MS);
  });
}
