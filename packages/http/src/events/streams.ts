import type { Writable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { Logger } from 'pino';
import { HttpError } from '../common/http-error.ts';
import type { HttpLimits } from '../common/limits.ts';
import type { EventListener } from '../common/services.ts';
import { type EventFormat, Outlet } from './outlet.ts';

export type EventSource = (listener: EventListener) => Promise<() => void>;

/** The open event streams of one kind, counted so that they can be limited and ended at shutdown. */
export class Streams {
  missed = 0;
  readonly #limit: number;
  readonly #backlogBytes: number;
  readonly #log: Logger;
  /** What each stream is written to, once it is open. */
  readonly #writers = new Map<FastifyReply, Writable | undefined>();

  constructor(limits: Pick<HttpLimits, 'streams' | 'streamBacklogBytes'>, log: Logger) {
    this.#limit = limits.streams;
    this.#backlogBytes = limits.streamBacklogBytes;
    this.#log = log;
  }

  get open(): number {
    return this.#writers.size;
  }

  /** Resolves when the stream is over. The headers go out once events flow, so a reader misses none after them. */
  async serve(reply: FastifyReply, source: EventSource, format: EventFormat): Promise<void> {
    if (this.open >= this.#limit) {
      throw new HttpError(503, 'resource-denied', `the limit of ${this.#limit} open event streams is reached`);
    }
    using cleanup = new DisposableStack();
    this.#writers.set(reply, undefined);
    cleanup.defer(() => this.#writers.delete(reply));

    const outlet = new Outlet(format, this.#backlogBytes);
    cleanup.defer(
      await source((events, missed) => {
        this.missed += missed + outlet.push(events, missed);
      }),
    );

    const response = await format.open(reply);
    this.#writers.set(reply, response);
    try {
      if (reply.request.method !== 'HEAD') await outlet.run(response);
      response.end();
    } catch (error) {
      this.#log.error({ err: error }, 'an event stream failed');
      response.destroy();
    }
  }

  endAll(): void {
    for (const [reply, writer] of this.#writers) {
      if (writer && !writer.writableNeedDrain) writer.end();
      else reply.raw.destroy();
    }
  }
}
