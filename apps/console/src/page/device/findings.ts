import type { Api } from '@weir/http/api';
import { request } from '../api.ts';
import { type Child, h } from '../dom.ts';
import { type Finding, findingBadge } from '../widgets/finding.ts';

/** What a check says about one switch. It reads switches afresh, so it runs when asked, and not with each refresh. */
export class Findings {
  readonly #node: string;
  readonly #signal: AbortSignal;
  readonly #onChange: () => void;
  #round = new AbortController();
  #findings: Finding[] = [];

  constructor(node: string, signal: AbortSignal, onChange: () => void) {
    this.#node = node;
    this.#signal = signal;
    this.#onChange = onChange;
    void this.refresh();
  }

  async refresh(): Promise<void> {
    this.#round.abort();
    this.#round = new AbortController();
    const signal = AbortSignal.any([this.#signal, this.#round.signal]);
    // The table is of use without findings, and a switch that is away has none.
    const check = await request<Api<'Check'>>('GET', 'check', {
      signal,
      slow: true,
      query: { node: this.#node },
    }).catch(() => undefined);
    if (signal.aborted) return;
    this.#findings = check?.findings ?? [];
    this.#onChange();
  }

  lines(isAbout: (finding: Finding) => boolean): Child {
    return this.#findings
      .filter(isAbout)
      .map((finding) => h('small', { class: 'finding' }, findingBadge(finding), ' ', finding.message));
  }
}
