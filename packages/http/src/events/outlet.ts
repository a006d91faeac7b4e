import type { OutgoingHttpHeaders } from 'node:http';
import type { Writable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyReply } from 'fastify';
import type { HubEvent, StreamFrame, StreamOptions } from '../common/services.ts';

type Chunk = string | Uint8Array | string[];

/** How events look on the wire. */
export interface EventFormat {
  /** Answers the request, and returns what the chunks are written to. */
  open(reply: FastifyReply): Writable | Promise<Writable>;
  opening: Chunk;
  keepAlive: Chunk;
  keepAliveMs: number;
  events(events: HubEvent[]): Chunk | Promise<Chunk>;
  missed(count: number): Chunk;
}

/** Opens a stream as the body of an HTTP response. */
export function asResponse(contentType: string): EventFormat['open'] {
  return (reply) => {
    reply.type(contentType).header('x-accel-buffering', 'no').hijack();
    return reply.raw.writeHead(200, reply.getHeaders() as OutgoingHttpHeaders);
  };
}

export async function framesOf({ render, latestOnly }: StreamOptions, events: HubEvent[]): Promise<StreamFrame[]> {
  const frames: StreamFrame[] = [];
  for (const event of latestOnly ? events.slice(-1) : events) frames.push(...(await render(event)));
  return frames;
}

interface Batch {
  /** Dropped just before these events. */
  missed: number;
  events: HubEvent[];
  bytes: number;
}

const EVENT_OVERHEAD_BYTES = 256;
const EVENTS_PER_WRITE = 128;

/** One reader's queue. When the reader falls behind, events are dropped and the gap is marked where it lies. */
export class Outlet {
  #response!: Writable;
  readonly #format: EventFormat;
  readonly #backlogBytes: number;
  readonly #queue: Batch[] = [];
  #bytes = 0;
  #wake: (() => void) | undefined;

  constructor(format: EventFormat, backlogBytes: number) {
    this.#format = format;
    this.#backlogBytes = backlogBytes;
  }

  /** Returns how many events it dropped. A batch is kept whole, so a large transaction reaches a reader that keeps up. */
  push(events: HubEvent[], missed: number): number {
    const dropped = this.#bytes >= this.#backlogBytes ? events.length : 0;
    const kept = dropped > 0 ? [] : events;
    const bytes = kept.reduce((sum, event) => sum + sizeOf(event), 0);
    const last = this.#queue.at(-1);
    const batch = { missed: missed + dropped, events: kept, bytes };
    if (last?.events.length === 0) Object.assign(last, batch, { missed: last.missed + batch.missed });
    else this.#queue.push(batch);
    this.#bytes += bytes;
    this.#wake?.();
    return dropped;
  }

  /** Writes until the response has ended or its connection is gone. */
  async run(response: Writable): Promise<void> {
    this.#response = response;
    const wake = (): void => this.#wake?.();
    response.on('drain', wake).on('close', wake);
    const keepAlive = setInterval(() => {
      if (this.#open && !response.writableNeedDrain) response.write(this.#format.keepAlive);
    }, this.#format.keepAliveMs);
    try {
      await this.#write(this.#format.opening);
      while (this.#open) {
        const batch = this.#queue.shift();
        await (batch ? this.#send(batch) : this.#change());
      }
    } finally {
      clearInterval(keepAlive);
    }
  }

  get #open(): boolean {
    return !this.#response.destroyed && !this.#response.writableEnded;
  }

  async #send({ missed, events, bytes }: Batch): Promise<void> {
    if (missed > 0) await this.#write(this.#format.missed(missed));
    for (let start = 0; start < events.length && this.#open; start += EVENTS_PER_WRITE) {
      if (start > 0) await nextTurn();
      await this.#write(await this.#format.events(events.slice(start, start + EVENTS_PER_WRITE)));
    }
    this.#bytes -= bytes;
  }

  async #write(chunk: Chunk): Promise<void> {
    if (this.#open && chunk.length > 0) this.#response.write(chunk);
    while (this.#open && this.#response.writableNeedDrain) await this.#change();
  }

  #change(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }
}

function sizeOf(event: HubEvent): number {
  if ('change' in event) {
    return EVENT_OVERHEAD_BYTES + (event.change.before?.length ?? 0) + (event.change.after?.length ?? 0);
  }
  const data = 'message' in event && 'data' in event.message ? event.message.data : undefined;
  return EVENT_OVERHEAD_BYTES + (data?.length ?? 0);
}
