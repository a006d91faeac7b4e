import { type Flow, type FlowMod, flowKey, type MessageBody, type Version } from '@weir/openflow';
import { cookieOf, flowIn, type Ledger, type Observed, type Slot } from '@weir/sync';
import type { ApplicationEntries, FlowGuard } from '../service.ts';

/** How many of the applications' flows on one device are remembered, to tell when config displaces one. */
export const REMEMBERED_FLOWS = 65_536;

/** The synchronizer, as the rule of precedence sees it. */
interface Config {
  ledger: Ledger;
  /** Has the switch's flows read and repaired. */
  recheck(): void;
  /** Resolves once the writes that follow from the ledger's latest change have been made. */
  pushed(): Promise<void>;
}

export type FlowIdentity = Pick<Flow, 'tableId' | 'priority' | 'match'>;

/** The applications, as the rule of precedence sees them. */
export interface Applications {
  entries: ApplicationEntries;
  /** Whether any of them listens for `flow-override`. */
  listen(): boolean;
  overridden(change: 'displaced' | 'freed', flow: FlowIdentity): void;
  tableMissRemoved(): void;
}

/** Makes config win over applications for the same flow, and tells them when it displaces one or sets it free. */
export class Precedence implements FlowGuard {
  readonly #version: Version;
  readonly #applications: Applications;
  readonly #tableMissKey: string;
  /** The keys of flows that applications have added, oldest first, each with its identity once it is displaced. */
  #flows: Map<string, FlowIdentity | undefined> | undefined;
  #config: Config | undefined;

  constructor(version: Version, applications: Applications) {
    this.#version = version;
    this.#applications = applications;
    this.#tableMissKey = flowKey({ tableId: 0, priority: 0, match: [] }, version);
  }

  follow(config: Config): void {
    this.#config = config;
  }

  guardsPriority(priority: number): boolean {
    return this.#config?.ledger.holdsPriority(priority) ?? false;
  }

  admits(body: MessageBody): boolean {
    const message = body.type === 'bundleAdd' ? body.message : body;
    if (message.type !== 'flowMod') return true;
    if (message.command === 'delete' || message.command === 'modify') return this.#admitsWide(message);
    const listen = this.#applications.listen();
    if (!listen && !this.guardsPriority(message.priority)) return true;
    const key = this.#keyOf(message);
    if (key === undefined) return true;
    const isHeld = this.#config?.ledger.holdsFlow(key) ?? false;
    if (message.command === 'deleteStrict') this.#flows?.delete(key);
    else if (listen && isHeld) this.#displace(key, message);
    else if (listen) this.#remember(key, undefined);
    return !isHeld;
  }

  /** Whether an application is known to add a flow in this slot. */
  mayHaveWritten({ key }: Slot): boolean {
    return key === this.#tableMissKey || (this.#flows?.has(key) ?? false);
  }

  /** A config entry has been written into the slot, which held `before`. */
  overwrote(slot: Slot, before: Observed): void {
    const isListed = before.type === 'present' && before.foreign;
    if (!isListed && this.#flows === undefined) return;
    const { entries, listen } = this.#applications;
    if (!this.#flows?.has(slot.key) && !(isListed && listen() && entries.hasCookie(cookieOf(before.content)))) return;
    const flow = flowIn(slot, this.#version);
    if (flow) this.#displace(slot.key, flow);
  }

  /**
   * The synchronizer has nothing in the slot any more. An old version may have left to make room for its successor, so
   * applications hear of it only after that has been sent: their flow would take the room.
   */
  freed({ key }: Slot): void {
    const config = this.#config;
    if (!config || (key !== this.#tableMissKey && !this.#flows?.get(key))) return;
    void config.pushed().then(() => {
      if (config.ledger.holdsFlow(key)) return;
      const flow = this.#flows?.get(key);
      if (flow) {
        this.#flows?.delete(key);
        this.#applications.overridden('freed', flow);
      }
      if (key === this.#tableMissKey) this.#applications.tableMissRemoved();
    });
  }

  /** A mod that is not strict cannot be narrowed to spare configured flows, so any that it may hit are checked at once. */
  #admitsWide({ cookie, cookieMask }: FlowMod): boolean {
    const isOwnOnly = cookieMask !== 0n && this.#applications.entries.hasCookie(cookie);
    if (!isOwnOnly && this.#config && this.#config.ledger.claims.entries.size > 0) this.#config.recheck();
    return true;
  }

  #displace(key: string, { tableId, priority, match }: FlowIdentity): void {
    // An application that answers the event by adding its flow again must not start a loop.
    if (this.#flows?.get(key)) return;
    // The application may go on changing the match that it passed.
    const flow = { tableId, priority, match: structuredClone(match) };
    this.#remember(key, flow);
    queueMicrotask(() => this.#applications.overridden('displaced', flow));
  }

  #remember(key: string, displaced: FlowIdentity | undefined): void {
    this.#flows ??= new Map();
    this.#flows.delete(key);
    this.#flows.set(key, displaced);
    if (this.#flows.size > REMEMBERED_FLOWS) this.#flows.delete(this.#flows.keys().next().value as string);
  }

  #keyOf(flow: FlowIdentity): string | undefined {
    try {
      return flowKey(flow, this.#version);
    } catch {
      // The encoder meets the same fault, and reports it to the application.
      return undefined;
    }
  }
}
