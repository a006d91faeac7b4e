import { CHECKPOINTS, type MessageCount } from '../control/controller.ts';

/** Words the counts, summed over workers, as OpenDaylight's periodic log lines. */
export class CounterReport {
  #previous = new Map<string, number>();

  lines(counts: MessageCount[]): string[] {
    const totals = new Map<string, number>();
    for (const { checkpoint, type, count } of counts) {
      const label = `${checkpoint}: MSG[${type}]`;
      totals.set(label, (totals.get(label) ?? 0) + count);
    }
    const previous = this.#previous;
    this.#previous = totals;
    return CHECKPOINTS.flatMap((checkpoint) => {
      const lines = [...totals]
        .filter(([label]) => label.startsWith(`${checkpoint}:`))
        .map(([label, total]) => `${label} -> +${total - (previous.get(label) ?? 0)} | ${total}`);
      return lines.length > 0 ? lines : [`${checkpoint}: no activity detected`];
    });
  }
}
