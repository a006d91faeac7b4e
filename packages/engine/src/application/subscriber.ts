import { AsyncLocalStorage } from 'node:async_hooks';
import { decode, formatFlow, onWarning } from '@weir/openflow';
import type { Logger } from 'pino';
import type { Outgoing } from '../requests/types.ts';
import { Throttle } from '../throttle.ts';

/** A running application, as the owner of listeners, translators, timers and failures. */
export class Subscriber {
  readonly name: string;
  /** Picks its lane on each device. */
  readonly index: number;
  readonly log: Logger;
  readonly intercepts: boolean;
  failures = 0;
  readonly #throttle = new Throttle();

  constructor(name: string, index: number, log: Logger, intercepts = false) {
    this.name = name;
    this.index = index;
    this.log = log;
    this.intercepts = intercepts;
  }

  /** Runs the application's code so that it stays the `actingSubscriber` across awaits and timers. */
  run<Result>(code: () => Result): Result {
    return inherited.run(this, code);
  }

  failed(error: unknown, node: string | undefined, event: string): void {
    this.#report({ err: error, node, event }, () => `a handler of application ${this.name} threw`);
  }

  unawaited(error: unknown, call: Call | undefined): void {
    this.#report({ err: error, node: call?.node }, () => {
      const what = call === undefined ? 'a promise' : `${describeCall(call.message)} to ${call.node}`;
      return `application ${this.name} did not await ${what}, which failed: ${(error as Error)?.message ?? error}`;
    });
  }

  #report(fields: object, message: () => string): void {
    this.failures++;
    const times = this.#throttle.admit();
    if (times > 0) this.log.error({ ...fields, times }, message());
  }
}

/** The application whose handler is on the stack. Setting this costs a packet far less than `Subscriber.run` would. */
export const calling: { subscriber: Subscriber | undefined } = { subscriber: undefined };
const inherited = new AsyncLocalStorage<Subscriber>();

/** The application whose code is running, as far as can be told. */
export function actingSubscriber(): Subscriber | undefined {
  return calling.subscriber ?? inherited.getStore();
}

/** An application's call to a device. */
interface Call {
  subscriber: Subscriber | undefined;
  node: string;
  message: Outgoing | undefined;
}

const failedCalls = new WeakMap<object, Call>();

/**
 * Remembers which call failed. Calls can share an error, so the promise is noted as well; the error still tells where
 * an async function has passed it on.
 */
export function noteFailure(promise: Promise<unknown>, error: Error, call: Call): void {
  failedCalls.set(promise, call).set(error, call);
}

function describeCall(sent: Outgoing | undefined): string {
  if (sent === undefined) return 'a call';
  try {
    const message = sent instanceof Uint8Array ? decode(sent) : sent;
    return message.type === 'flowMod' ? `the ${message.command} of "${formatFlow(message)}"` : `a ${message.type}`;
  } catch {
    return sent instanceof Uint8Array ? 'a change' : `a ${sent.type}`;
  }
}

/**
 * Puts this thread's unhandled rejections and the builders' warnings in the log, under the application's name. One
 * that forgets to await a refused change must not cost every device on the worker its connection.
 */
export function reportStrayFailures(log: Logger): void {
  const throttle = new Throttle();
  process.on('unhandledRejection', (error, promise) => {
    const call = failedCalls.get(promise) ?? failedCalls.get(error as object);
    const subscriber = call?.subscriber ?? actingSubscriber();
    if (subscriber !== undefined) return subscriber.unawaited(error, call);
    const times = throttle.admit();
    if (times > 0)
      log.error({ err: error, node: call?.node, times }, 'a promise failed and nothing was waiting for it');
  });
  onWarning((warning) => (actingSubscriber()?.log ?? log).warn({ err: warning }, warning.message));
}
