import type { EtcdConnection } from '@weir/etcd';
import type { Log } from '@weir/threads';
import { FORMAT } from '../sqlite/schema.ts';
import { Appender } from './appender.ts';
import { type Format, KEYS, parse } from './layout.ts';

/** Members that state this protocol version or a later one read format 2. Those that state none do not. */
const FORMAT_2_PROTOCOL = 2;
/** For this long after its start, a member counts as the last step of a rolling upgrade. */
const JUST_STARTED_MS = 15_000;
/** Otherwise an earlier member that has gone may only be paused or cut off, and is given this long to return. */
const ABSENCE_MS = 60_000;

/** Moves etcd from format 1 to 2 once no member needs format 1. That is one etcd transaction, which any member may make. */
export class FormatUpgrade {
  readonly #etcd: EtcdConnection;
  readonly #appender: Appender;
  readonly #log: Log;
  readonly #startedAt = performance.now();
  #neededAt: number | undefined;

  constructor(etcd: EtcdConnection, verify: () => Promise<void>, log: Log) {
    this.#etcd = etcd;
    this.#appender = new Appender(etcd, verify);
    this.#log = log;
  }

  /** Gives etcd's revision of the upgrade, if this call made it. */
  async attempt(): Promise<number | undefined> {
    const { replies } = await this.#etcd.txn({ run: [{ get: KEYS.format }, { list: KEYS.members }] });
    const stored = replies[0].keys.at(0);
    const format = parse<Format>(stored);
    if (stored === undefined || format?.format !== 1) return undefined;

    const now = performance.now();
    const earlier = replies[1].keys.filter(
      (key) => (parse<{ protocol?: number }>(key)?.protocol ?? 1) < FORMAT_2_PROTOCOL,
    );
    if (earlier.length > 0) {
      const members = earlier.map(({ key }) => key.slice(KEYS.members.length));
      const message = 'config in etcd stays at format 1, without history, until these members are upgraded';
      if (this.#neededAt === undefined) this.#log.info({ members }, message);
      this.#neededAt = now;
      return undefined;
    }
    if (now - this.#startedAt > JUST_STARTED_MS && now - (this.#neededAt ?? 0) < ABSENCE_MS) return undefined;

    const upgraded: Format = { ...format, format: FORMAT, upgraded: true };
    const revision = await this.#appender.append(Appender.ids(1), [{ steps: [{ op: 'history' }] }], {
      when: [{ key: KEYS.format, revision: stored.revision }],
      run: [{ put: KEYS.format, value: JSON.stringify(upgraded) }],
    });
    if (revision !== undefined) this.#log.info({ from: 1, to: FORMAT }, 'migrated config in etcd');
    return revision;
  }
}
