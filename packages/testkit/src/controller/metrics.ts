export interface Sample {
  name: string;
  labels: Record<string, string>;
  value: number;
}

/** A page in Prometheus's text format. */
export class Metrics {
  readonly samples: Sample[] = [];

  constructor(text: string) {
    for (const [, name, labelText = '', value] of text.matchAll(/^([a-zA-Z_:][\w:]*)(?:\{(.*)\})? (\S+)/gm)) {
      const pairs = [...labelText.matchAll(/(\w+)=("(?:[^"\\]|\\.)*")/g)];
      const labels = Object.fromEntries(pairs.map(([, key, quoted]) => [key, JSON.parse(quoted)]));
      this.samples.push({ name, labels, value: Number(value.replace('Inf', 'Infinity')) });
    }
  }

  /** The total of the samples with this name that have at least these labels; 0 if there are none. */
  sum(name: string, labels: Record<string, string> = {}): number {
    const wanted = Object.entries(labels);
    return this.samples
      .filter((sample) => sample.name === name && wanted.every(([key, value]) => sample.labels[key] === value))
      .reduce((total, sample) => total + sample.value, 0);
  }
}
