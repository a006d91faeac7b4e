import { crc32 } from 'node:zlib';
import type { MessageBody } from '@weir/openflow';
import type { BatchFlow, BatchStep, FlatBatch } from '@weir/sync';
import type { ApplicationEntries } from '../service.ts';

/** "WEIR" in ASCII, then zeros. Every cookie with this upper half marks an application's flow. */
export const APPLICATION_COOKIE = 0x5745_4952_0000_0000n;
const LAST_APPLICATION_COOKIE = APPLICATION_COOKIE | 0xffff_ffffn;
/** How many cookies, group ids and meter ids outside that range are remembered for one device. */
export const REMEMBERED_ENTRIES = 65_536;

export function applicationCookie(name: string): bigint {
  return APPLICATION_COOKIE | BigInt(crc32(name));
}

/** Actions that were added to a finished flow-mod would be ignored, and the flow would drop. */
export function checkFlowMod(message: MessageBody): void {
  if (message.type === 'flowMod' && 'actions' in message) {
    throw new TypeError('a flowMod message has instructions and no actions; give the actions to flowMod()');
  }
}

/** The message, with `cookie` on a flow that it adds without one of its own. */
export function withDefaultCookie(message: MessageBody, cookie: bigint): MessageBody {
  if (message.type === 'bundleAdd') return { ...message, message: withDefaultCookie(message.message, cookie) };
  const isAdd = message.type === 'flowMod' && message.command === 'add';
  return isAdd && isDefault(message.cookie) ? { ...message, cookie } : message;
}

export function batchWithDefaultCookie(batch: FlatBatch, cookie: bigint): FlatBatch {
  const own = (flow: BatchFlow): BatchFlow => (isDefault(flow.cookie) ? { ...flow, cookie } : flow);
  const steps = batch.steps.map((step) => {
    if (step.type !== 'addFlow' && step.type !== 'updateFlow') return step;
    return { ...step, items: step.items.map((item) => ({ ...item, flow: [item.flow].flat().map(own) })) } as BatchStep;
  });
  return { ...batch, steps };
}

function isDefault(cookie = 0n): boolean {
  return cookie === 0n || cookie === APPLICATION_COOKIE;
}

/** Remembers what applications have put on one device. */
export class EntryLedger implements ApplicationEntries {
  readonly #declared: ReadonlySet<bigint>;
  /** Cookies as they are; groups and meters as text. The oldest goes first when it is full. */
  #written: Set<bigint | string> | undefined;

  constructor(declaredCookies: ReadonlySet<bigint>) {
    this.#declared = declaredCookies;
  }

  hasCookie(cookie: bigint): boolean {
    return (
      (cookie >= APPLICATION_COOKIE && cookie <= LAST_APPLICATION_COOKIE) ||
      this.#declared.has(cookie) ||
      this.#has(cookie)
    );
  }

  hasGroup(id: number): boolean {
    return this.#has(`group ${id}`);
  }

  hasMeter(id: number): boolean {
    return this.#has(`meter ${id}`);
  }

  /** Notes the cookie of a flow being added, and returns the one it should have. */
  claimCookie(cookie = 0n): bigint {
    if (cookie === 0n) return APPLICATION_COOKIE;
    if (!this.hasCookie(cookie)) this.#remember(cookie);
    return cookie;
  }

  /** Notes what a message puts on the switch, and returns the message to send. */
  claim(message: MessageBody): MessageBody {
    checkFlowMod(message);
    if (message.type === 'flowMod' && message.command === 'add') {
      const cookie = this.claimCookie(message.cookie);
      return cookie === message.cookie ? message : { ...message, cookie };
    }
    if (message.type === 'bundleAdd') return { ...message, message: this.claim(message.message) };
    if (message.type === 'groupMod') this.#note(`group ${message.groupId}`, message.command !== 'delete');
    if (message.type === 'meterMod') this.#note(`meter ${message.meterId}`, message.command !== 'delete');
    return message;
  }

  claimBatch(batch: FlatBatch): FlatBatch {
    return { ...batch, steps: batch.steps.map((step) => this.#claimStep(step)) };
  }

  #claimStep(step: BatchStep): BatchStep {
    const present = !step.type.startsWith('remove');
    const claim = (flow: BatchFlow): BatchFlow => ({ ...flow, cookie: this.claimCookie(flow.cookie) });
    const items = step.items.map((item) => {
      if ('group' in item) this.#note(`group ${item.group.groupId}`, present);
      else if ('meter' in item) this.#note(`meter ${item.meter.meterId}`, present);
      else if (present) return { ...item, flow: [item.flow].flat().map(claim) };
      return item;
    });
    return { ...step, items } as BatchStep;
  }

  #note(name: `${'group' | 'meter'} ${number}`, present: boolean): void {
    if (present) this.#remember(name);
    else this.#written?.delete(name);
  }

  #has(entry: bigint | string): boolean {
    return this.#written?.has(entry) ?? false;
  }

  #remember(entry: bigint | string): void {
    this.#written ??= new Set();
    this.#written.add(entry);
    if (this.#written.size > REMEMBERED_ENTRIES) this.#written.delete(this.#written.values().next().value as bigint);
  }
}
