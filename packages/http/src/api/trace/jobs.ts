import { setImmediate as nextTurn } from 'node:timers/promises';
import { RestconfError } from '@weir/model';
import type { FastifyReply } from 'fastify';
import { HttpError } from '../../common/http-error.ts';
import type { Api } from '../types.ts';

/** How many may run at once on one member. A survey is a check or the effect of a change, and reads every switch. */
export const MAX_JOBS = { trace: 16, survey: 4 };
/** How long a job computes before other requests get their turn. */
const SLICE_MS = 4;

/** The computation behind one request. It ends early if the client leaves. */
export class Job {
  readonly kind: keyof typeof MAX_JOBS;
  readonly name: string | undefined;
  progress: Api<'Progress'> = { stage: 'Starting', done: 0 };
  readonly #reply: FastifyReply;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(kind: keyof typeof MAX_JOBS, reply: FastifyReply, name: string | undefined) {
    this.kind = kind;
    this.name = name;
    this.#reply = reply;
  }

  /** Runs work that pauses often. With a `stage`, what the work yields is shown as the job's progress. */
  inSlices<Result>(work: Iterator<number, Result>, stage?: string): Promise<Result> {
    // One piece of work at a time, or each would take its slice before another request gets a turn.
    const result = this.#queue.then(() => this.#slice(work, stage));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #slice<Result>(work: Iterator<number, Result>, stage: string | undefined): Promise<Result> {
    for (;;) {
      await this.pause();
      const deadline = performance.now() + SLICE_MS;
      let step = work.next();
      while (!step.done && performance.now() < deadline) step = work.next();
      if (step.done) return step.value;
      if (stage) this.progress = { stage, done: step.value };
    }
  }

  async pause(): Promise<void> {
    await nextTurn();
    if (this.#reply.raw.destroyed) throw new HttpError(400, 'operation-failed', 'the client has left');
  }
}

const running = new Set<Job>();

/** `name` is what the client has called the job, to ask for its progress. */
export async function runJob<Result>(
  kind: Job['kind'],
  reply: FastifyReply,
  name: string | undefined,
  work: (job: Job) => Promise<Result>,
): Promise<Result> {
  if ([...running].filter((job) => job.kind === kind).length >= MAX_JOBS[kind]) {
    const what = kind === 'trace' ? 'traces' : 'checks of the whole network';
    throw new HttpError(503, 'resource-denied', `${MAX_JOBS[kind]} ${what} are running already; try again shortly`);
  }
  const job = new Job(kind, reply, name);
  running.add(job);
  try {
    return await work(job);
  } finally {
    running.delete(job);
  }
}

export function progressOf(name: string | undefined): Api<'Progress'> {
  const job = [...running].find((each) => name !== undefined && each.name === name);
  if (!job) throw new RestconfError('data-missing', 'no job of that name is running on this member');
  return job.progress;
}
