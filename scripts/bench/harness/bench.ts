import { availableParallelism, cpus, totalmem } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { formatNumber, formatReport, percentile, type Relation, type Report, type Target, toRow } from './report.ts';

/** One run's figures by measure, such as `{ 'ready (s)': 0.4 }`. */
export type Figures = Record<string, number>;

export interface Flag {
  value: number;
  help: string;
  /** The value under `--quick`. */
  quick?: number;
}

export interface Definition<Name extends string> {
  name: string;
  summary: string;
  /** Numeric flags: `flowsPerSwitch` becomes `--flows-per-switch N`. */
  flags: Record<Name, Flag>;
  /** Measured runs; by default 3. */
  repeats?: number;
  /** Runs thrown away first; by default 1. */
  warmups?: number;
  /** Does not use `measure`, and so has no flags for repeats. */
  once?: boolean;
  /** Takes `--peer NAME=COMMAND`. */
  peers?: boolean;
}

type Settings<Name extends string> = Record<Name | 'repeats' | 'warmups', number>;

/** What a benchmark measures and reports with. */
export class Bench<Name extends string = never> {
  readonly settings: Settings<Name>;
  readonly peers: string[];
  readonly #name: string;
  readonly #samples = new Map<string, Map<string, number[]>>();
  readonly #targets: Target[] = [];
  readonly #faults: string[] = [];
  readonly #started: { stop(): Promise<unknown> }[] = [];

  constructor(name: string, settings: Settings<Name>, peers: string[]) {
    this.#name = name;
    this.settings = settings;
    this.peers = peers;
  }

  /** Goes to standard error, so that standard output holds the report alone. */
  progress(text: string): void {
    console.error(`[${this.#name} ${(performance.now() / 1000).toFixed(0).padStart(3)} s] ${text}`);
  }

  /** Has this stopped when the benchmark ends. */
  keep<T extends { stop(): Promise<unknown> }>(part: T): T {
    this.#started.push(part);
    return part;
  }

  /** A tenth of a size and then the size, to show how cost grows. */
  withTenth(size: number): number[] {
    return size >= 10 ? [Math.round(size / 10), size] : [size];
  }

  /** Warms up and repeats. Subjects take turns, so that a noisy minute hits them all alike. */
  async measure(subjects: Record<string, () => Promise<Figures>>): Promise<void> {
    const { warmups, repeats } = this.settings;
    for (let round = 1 - warmups; round <= repeats; round++) {
      for (const [subject, runOnce] of Object.entries(subjects)) {
        const figures = await runOnce();
        if (round > 0) this.record(subject, figures);
        const text = Object.entries(figures).map(([measure, value]) => `${formatNumber(value)} ${measure}`);
        this.progress(`${subject}, ${round > 0 ? `run ${round} of ${repeats}` : 'warm-up'}: ${text.join(', ')}`);
      }
    }
  }

  record(subject: string, figures: Figures): void {
    const measures = this.#samples.getOrInsert(subject, new Map());
    for (const [measure, value] of Object.entries(figures)) measures.getOrInsert(measure, []).push(value);
  }

  median(subject: string, measure: string): number {
    return percentile(this.#samplesOf(subject, measure), 0.5);
  }

  max(subject: string, measure: string): number {
    return Math.max(...this.#samplesOf(subject, measure));
  }

  /** Reports a figure beside its goal. Speed depends on the machine, so a miss does not fail the run. */
  target(what: string, value: number, relation: Relation, bound: number): void {
    const met = { '>=': value >= bound, '<': value < bound, '<=': value <= bound }[relation];
    this.#targets.push({ what, value, relation, bound, met });
  }

  /** Fails the run, after the report, unless the condition holds. */
  require(condition: boolean, fault: string): void {
    if (!condition) this.#faults.push(fault);
  }

  async finish(): Promise<Report> {
    for (const part of this.#started.splice(0).reverse()) await part.stop();
    const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
    return {
      benchmark: this.#name,
      machine: `${availableParallelism()} × ${cpus()[0]?.model.trim()}, ${memory}, Node ${process.versions.node}`,
      settings: this.settings,
      rows: [...this.#samples].flatMap(([subject, measures]) =>
        [...measures].map(([measure, samples]) => toRow(subject, measure, samples)),
      ),
      targets: this.#targets,
      faults: this.#faults,
    };
  }

  #samplesOf(subject: string, measure: string): number[] {
    const samples = this.#samples.get(subject)?.get(measure);
    if (!samples) throw new Error(`${subject} has no figure for ${measure}`);
    return samples;
  }
}

function parseNumber(text: string): number {
  const value = Number(text.replace(/[_,]/g, ''));
  if (text.trim() === '' || !Number.isFinite(value) || value < 0)
    throw new InvalidArgumentError('Expected a number from 0.');
  return value;
}

/** Reads the command line, runs `body`, and prints the report as a table or JSON. */
export async function benchmark<Name extends string>(
  definition: Definition<Name>,
  body: (bench: Bench<Name>) => Promise<void>,
): Promise<void> {
  const rounds = {
    repeats: { value: definition.repeats ?? 3, quick: 1, help: 'measured runs' },
    warmups: { value: definition.warmups ?? 1, quick: 0, help: 'runs thrown away first' },
  };
  const flags = Object.entries<Flag>(definition.once ? definition.flags : { ...definition.flags, ...rounds });
  const command = new Command(definition.name).description(definition.summary);
  for (const [key, { value, help }] of flags) {
    command.option(`--${key.replace(/[A-Z]/g, '-$&').toLowerCase()} <n>`, `${help} (default: ${value})`, parseNumber);
  }
  if (definition.peers) {
    const help = "another controller, as 'NAME=COMMAND', which listens on 127.0.0.1:{port}; may be repeated";
    command.option('--peer <peer>', help, (peer: string, earlier: string[] = []) => [...earlier, peer]);
  }
  command.option('--quick', 'small and short, to see that it works').option('--json', 'print JSON in place of a table');
  const given = command.parse().opts();
  const settings = flags.map(([key, { value, quick = value }]) => [key, given[key] ?? (given.quick ? quick : value)]);

  // Exit handlers remove the temporary folders, and a signal alone would not run them.
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(1));
  const bench = new Bench<Name>(definition.name, Object.fromEntries(settings), given.peer ?? []);
  try {
    await body(bench);
  } catch (error) {
    bench.require(false, (error as Error).stack ?? String(error));
  }
  const report = await bench.finish();
  const text = given.json ? `${JSON.stringify(report, undefined, 2)}\n` : formatReport(report);
  process.stdout.write(text, () => process.exit(report.faults.length > 0 ? 1 : 0));
}
