import { setTimeout as sleep } from 'node:timers/promises';
import { seededRandom } from '@weir/testkit';
import { NODES } from '../bench/subjects/flows.ts';
import { flowKey, flowOf, type Member, STABLE_FLOWS } from './deployment.ts';

const PACE_MS = 40;
const WRITE_TIMEOUT_MS = 10_000;
const DELETION_SHARE = 0.4;

/** For each flow whose last write was acknowledged, whether config has to hold it. */
type Expected = Map<string, boolean>;

/** One writer for each member adds and deletes flows, and this keeps track of what was acknowledged. */
export class Writers {
  /** The nodes that are written to. */
  nodes: string[];
  acknowledged = 0;
  refused = 0;
  readonly #members: Member[];
  readonly #random: () => number;
  readonly #surprises: string[] = [];
  #expected: Expected = new Map();
  #saved: Expected = new Map();
  #serial = STABLE_FLOWS;
  #running: Promise<unknown> | undefined;
  #isOn = false;

  constructor(members: Member[], nodes: string[], seed: number) {
    this.#members = members;
    this.nodes = nodes;
    this.#random = seededRandom(seed);
  }

  start(): void {
    this.#isOn = true;
    this.#running = Promise.all(
      this.#members.map(async (member) => {
        while (this.#isOn) await Promise.all([this.#write(member), sleep(PACE_MS)]);
      }),
    );
  }

  async stop(): Promise<void> {
    this.#isOn = false;
    await this.#running;
  }

  /** Call this before a snapshot of etcd is begun. */
  save(): void {
    this.#saved = new Map(this.#expected);
  }

  /** Call this once etcd is down. Only what was acknowledged before the snapshot, or without one nothing, still holds. */
  rewind(toSnapshot: boolean): void {
    this.#expected = new Map(toSnapshot ? this.#saved : []);
  }

  /** Throws unless config reflects every acknowledged write, and every write was answered as the manual says. */
  check(config: Set<string>): void {
    const broken = [...this.#expected].filter(([key, isHeld]) => config.has(key) !== isHeld);
    if (broken.length > 0) throw new Error(`${broken.length} acknowledged writes are lost, such as ${broken[0]}`);
    if (this.#surprises.length > 0) throw new Error(`A write got ${this.#surprises[0]}`);
  }

  async #write({ weir }: Member): Promise<void> {
    const pick = <T>(items: T[]): T | undefined => items[Math.floor(this.#random() * items.length)];
    const expected = this.#expected;
    const deletable = [...expected.keys()].filter((key) => expected.get(key) && this.nodes.includes(key.split('/')[0]));
    const doomed = this.#random() < DELETION_SHARE ? pick(deletable) : undefined;
    const key = doomed ?? flowKey(pick(this.nodes) as string, ++this.#serial);
    // Until it is acknowledged, a write may or may not be made, at any later time.
    expected.delete(key);
    this.#saved.delete(key);

    const [path, options] = [`${NODES}/node=${key}`, { timeout: WRITE_TIMEOUT_MS }];
    const sending = doomed ? weir.delete(path, options) : weir.put(path, { flow: [flowOf(this.#serial)] }, options);
    const { status, text } = await sending.catch(() => ({ status: 0, text: '' }));
    if (status === 201 || status === 204) {
      this.acknowledged++;
      // A write that began before a restore is noted in a map that the restore has discarded.
      expected.set(key, !doomed);
    } else {
      this.refused++;
      if (status !== 0 && status !== 503 && expected === this.#expected) this.#surprises.push(`${status}: ${text}`);
    }
  }
}
