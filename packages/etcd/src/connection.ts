import { setTimeout } from 'node:timers/promises';
import { type CallError, type CallStream, Endpoint } from './endpoint.ts';
import { EtcdError } from './error.ts';
import { finalFailure, isRefusal, NO_RENEWAL, outOfReach } from './failures.ts';
import type { EtcdOptions } from './options.ts';
import { type CallName, type Calls, DELETE_EVENT } from './protocol.ts';
import { type KeyEvent, Keyspace, onlyReads, type Txn, type TxnReply } from './requests.ts';

/** Long enough to sit out the election of a new etcd leader. */
const PATIENCE_MS = 5000;
/** Short enough to try a second server before a lease of the default length runs out. It grows with each timeout. */
const FIRST_TRY_MS = 700;
const PAUSE_MS = 50;

/**
 * Talks to one etcd server at a time, and moves to the next when a call fails. A call may be carried out more than
 * once, so every write needs a condition or a nature that makes that harmless.
 */
export class EtcdConnection {
  readonly #options: EtcdOptions;
  readonly #keys: Keyspace;
  #endpoint: Endpoint | undefined;
  #turn = 0;
  #closed = false;

  constructor(options: EtcdOptions) {
    if (options.endpoints.length === 0) throw new EtcdError('unusable', 'no etcd endpoint is given');
    this.#options = options;
    this.#keys = new Keyspace(options.prefix);
  }

  async txn(txn: Txn): Promise<TxnReply> {
    const request = this.#keys.txn(txn);
    let tries = 0;
    const { succeeded, results, header } = await this.#persist((endpoint, timeoutMs) => {
      tries++;
      return endpoint.call('Txn', request, timeoutMs);
    }).catch((error: EtcdError) => {
      // Some versions of etcd refuse even reads when they are past the quota.
      throw error.code === 'full' && onlyReads(txn) ? new EtcdError('unavailable', error.message) : error;
    });
    const replies = results.map((result) => this.#keys.reply(result));
    return {
      succeeded,
      replies,
      revision: Number(header.revision),
      raftTerm: Number(header.raftTerm),
      repeated: tries > 1,
    };
  }

  /** Gives the lease's id. etcd may make it longer than asked. */
  async grant(seconds: number): Promise<string> {
    return (await this.#call('LeaseGrant', { seconds })).lease;
  }

  /** `seconds` is 0 if the lease has ended. */
  keepAlive(lease: string): Promise<{ seconds: number; raftTerm: number }> {
    return this.#persist(async (endpoint, timeoutMs) => {
      const stream = await endpoint.open('LeaseKeepAlive', timeoutMs, false);
      // A server answers before it ends the stream. A proxy cancels it, and its answers would not say when it renewed.
      stream.end({ lease });
      const [reply]: Calls['LeaseKeepAlive'][1][] = await stream.toArray().catch((error: CallError) => {
        if (error.details === 'context canceled') return [];
        throw error;
      });
      if (reply === undefined) throw new Error(NO_RENEWAL);
      return { seconds: Math.max(0, Number(reply.seconds)), raftTerm: Number(reply.header.raftTerm) };
    });
  }

  async leaseLength(lease: string): Promise<number> {
    return Number((await this.#call('LeaseTimeToLive', { lease })).grantedSeconds);
  }

  async revoke(lease: string): Promise<void> {
    await this.#call('LeaseRevoke', { lease }).catch(unlessDone);
  }

  async compact(revision: number): Promise<void> {
    await this.#call('Compact', { revision }).catch(unlessDone);
  }

  async databaseBytes(): Promise<number> {
    return Number((await this.#call('Status', {})).databaseBytes);
  }

  /**
   * Events under `prefix` after `revision`, whole revisions at a time. It ends when the connection changes, when the
   * revision has been compacted away, or on `signal`; the caller then reads the present state and watches again.
   */
  async *watch(prefix: string, revision: number, signal?: AbortSignal): AsyncGenerator<KeyEvent[]> {
    let stream: CallStream<'Watch'> | undefined;
    const cancel = (): void => stream?.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      stream = await this.#persist((endpoint, timeoutMs) => endpoint.open('Watch', timeoutMs, true));
      if (signal?.aborted || this.#closed) return;
      stream.write({ create: { ...this.#keys.range(prefix), from: revision + 1 } });
      for await (const { canceled, events } of stream as AsyncIterable<Calls['Watch'][1]>) {
        if (canceled) return;
        if (events.length === 0) continue;
        yield events.map(({ type, stored }) => ({ ...this.#keys.keyValue(stored), removed: type === DELETE_EVENT }));
      }
    } catch {
      // The read that follows finds out whether etcd is really gone.
    } finally {
      signal?.removeEventListener('abort', cancel);
      cancel();
    }
  }

  close(): void {
    this.#closed = true;
    this.#endpoint?.close();
  }

  #call<Name extends CallName>(name: Name, request: Calls[Name][0]): Promise<Calls[Name][1]> {
    return this.#persist((endpoint, timeoutMs) => endpoint.call(name, request, timeoutMs));
  }

  async #persist<T>(work: (endpoint: Endpoint, timeoutMs: number) => Promise<T>): Promise<T> {
    const failures = new Map<string, CallError>();
    const servers = new Set(this.#options.endpoints).size;
    let spent = 0;
    for (;;) {
      const endpoint = this.#current();
      const timeoutMs = Math.min(FIRST_TRY_MS + spent / 2, Math.max(PATIENCE_MS - spent, FIRST_TRY_MS));
      const begun = performance.now();
      try {
        return await work(endpoint, timeoutMs);
      } catch (error) {
        const final = finalFailure(error as CallError, endpoint.url, this.#options.username !== undefined);
        if (final !== undefined) throw final;
        failures.set(endpoint.url, error as CallError);
        this.#leave(endpoint);
      }
      // Time in which this thread was busy or stopped is not held against etcd.
      spent += Math.min(performance.now() - begun, timeoutMs) + PAUSE_MS;
      const allRefuse = failures.size === servers && failures.values().every(isRefusal);
      if (allRefuse || spent >= PATIENCE_MS) throw outOfReach(failures);
      if (failures.size === servers) await setTimeout(PAUSE_MS);
    }
  }

  #current(): Endpoint {
    if (this.#closed) throw new EtcdError('unavailable', 'the connection to etcd is closed');
    const { endpoints } = this.#options;
    try {
      this.#endpoint ??= new Endpoint(endpoints[this.#turn % endpoints.length], this.#options);
    } catch (error) {
      throw new EtcdError('unusable', `the settings for etcd cannot be used: ${(error as Error).message}`);
    }
    return this.#endpoint;
  }

  #leave(endpoint: Endpoint): void {
    if (this.#endpoint !== endpoint) return;
    this.#endpoint = undefined;
    this.#turn++;
    endpoint.close();
  }
}

/** The lease or the revision is gone already. */
function unlessDone(error: EtcdError): void {
  if (error.code !== 'missing') throw error;
}
