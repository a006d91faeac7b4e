import { setTimeout } from 'node:timers/promises';
import type {
  ILeaseGrantResponse,
  ILeaseKeepAliveResponse,
  ILeaseTimeToLiveResponse,
  IStatusResponse,
  ITxnResponse,
  IWatchResponse,
} from 'etcd3';
import { type CallError, type CallStream, Endpoint } from './endpoint.ts';
import { EtcdError } from './error.ts';
import { finalFailure, isRefusal, outOfReach } from './failures.ts';
import type { EtcdOptions } from './options.ts';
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
    const { succeeded, responses, header } = await this.#persist((endpoint, timeoutMs) => {
      tries++;
      return endpoint.call<ITxnResponse>('KV', 'Txn', request, timeoutMs);
    }).catch((error: EtcdError) => {
      // Some versions of etcd refuse even reads when they are past the quota.
      throw error.code === 'full' && onlyReads(txn) ? new EtcdError('unavailable', error.message) : error;
    });
    const replies = responses.map((response) => this.#keys.reply(response));
    return {
      succeeded,
      replies,
      revision: Number(header.revision),
      raftTerm: Number(header.raft_term),
      repeated: tries > 1,
    };
  }

  /** Gives the lease's id. etcd may make it longer than asked. */
  async grant(seconds: number): Promise<string> {
    const { ID } = await this.#persist((endpoint, timeoutMs) =>
      endpoint.call<ILeaseGrantResponse>('Lease', 'LeaseGrant', { TTL: seconds }, timeoutMs),
    );
    return ID;
  }

  /** `seconds` is 0 if the lease has ended. */
  keepAlive(lease: string): Promise<{ seconds: number; raftTerm: number }> {
    return this.#persist(async (endpoint, timeoutMs) => {
      const stream = await endpoint.open('Lease', 'LeaseKeepAlive', timeoutMs, false);
      stream.end({ ID: lease });
      const [reply]: ILeaseKeepAliveResponse[] = await stream.toArray();
      if (reply === undefined) throw new Error('the server ended the call without an answer');
      return { seconds: Math.max(0, Number(reply.TTL)), raftTerm: Number(reply.header.raft_term) };
    });
  }

  async leaseLength(lease: string): Promise<number> {
    const { grantedTTL } = await this.#persist((endpoint, timeoutMs) =>
      endpoint.call<ILeaseTimeToLiveResponse>('Lease', 'LeaseTimeToLive', { ID: lease }, timeoutMs),
    );
    return Number(grantedTTL);
  }

  async revoke(lease: string): Promise<void> {
    await this.#persist((endpoint, ms) => endpoint.call('Lease', 'LeaseRevoke', { ID: lease }, ms)).catch(unlessDone);
  }

  async compact(revision: number): Promise<void> {
    await this.#persist((endpoint, ms) => endpoint.call('KV', 'Compact', { revision }, ms)).catch(unlessDone);
  }

  async databaseBytes(): Promise<number> {
    const status = await this.#persist((endpoint, ms) =>
      endpoint.call<IStatusResponse>('Maintenance', 'Status', {}, ms),
    );
    return Number(status.dbSize);
  }

  /**
   * Events under `prefix` after `revision`, whole revisions at a time. It ends when the connection changes, when the
   * revision has been compacted away, or on `signal`; the caller then reads the present state and watches again.
   */
  async *watch(prefix: string, revision: number, signal?: AbortSignal): AsyncGenerator<KeyEvent[]> {
    let stream: CallStream | undefined;
    const cancel = (): void => stream?.cancel();
    signal?.addEventListener('abort', cancel);
    try {
      stream = await this.#persist((endpoint, timeoutMs) => endpoint.open('Watch', 'Watch', timeoutMs, true));
      if (signal?.aborted || this.#closed) return;
      stream.write({ create_request: { ...this.#keys.range(prefix), start_revision: revision + 1 } });
      for await (const { canceled, events } of stream as AsyncIterable<IWatchResponse>) {
        if (canceled) return;
        if (events.length === 0) continue;
        yield events.map(({ type, kv }) => ({ ...this.#keys.keyValue(kv), removed: type === 'Delete' }));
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
        const final = finalFailure(error as CallError, endpoint.url);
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
