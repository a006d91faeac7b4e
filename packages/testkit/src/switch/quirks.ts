import type { FlowStats, Message, MessageBody, MessageType, MultipartKind } from '@weir/openflow';
import type { ErrorName } from './refusal.ts';

/** A message type, or one kind of multipart request, such as `multipart:flow`. */
export type RequestName = MessageType | `multipart:${MultipartKind}`;

export interface HelloQuirk {
  /** The version in the header; the switch goes on speaking its own. */
  version?: number;
  /** The bitmap; `false` sends none. */
  bitmap?: number[] | false;
  /** How often it is sent. With 0, send it yourself with `connection.sendHello()`. */
  times?: number;
  /** Wait for the controller's hello first. */
  late?: boolean;
  /** Answer a hello of any newer version with HELLO_FAILED, and close. */
  refusesNewer?: boolean;
}

export interface MultipartQuirkOf<Connection> {
  /** The replies that misbehave; by default every list. */
  kinds?: MultipartKind[];
  entriesPerPart?: number;
  /** An empty part first, last and between the others. */
  emptyParts?: boolean;
  /** Milliseconds between parts, so that replies interleave. */
  pause?: number;
  /** `missing`: the last part never comes. `endless`: parts repeat while this quirk is set. `cut`: half an entry. */
  ending?: 'missing' | 'endless' | 'cut';
  /** Runs after each part but the last. */
  between?(index: number, connection: Connection): void;
}

export interface FlowDumpQuirk {
  /** Lists only this many flows, the oldest, whatever the filter. */
  first?: number;
  /** On 1.0: lists exact matches in table 0 and all others in table 1, spelled as the reference switch does. */
  picksTables?: boolean;
  /** The first dump after an add lists the added flow twice. */
  repeatsNewest?: boolean;
  /** A dump of exactly this many flows repeats for as long as the connection lasts. */
  endlessAt?: number;
  /** Sends one message however long the dump is, so that its length wraps around. */
  unsplit?: boolean;
}

/** Ways in which real switches misbehave. All may be changed while the switch runs. */
export interface QuirksOf<Connection> {
  hello?: HelloQuirk;
  /** Requests that get no answer and have no effect. */
  ignore?: RequestName[];
  /** Requests that get the error for "not supported". */
  refuse?: RequestName[];
  /** Refuses a message with the error returned. It also sees the contents of a bundle, at the commit. */
  refuseIf?(message: MessageBody): ErrorName | false | undefined;
  /** Errors leave out the start of the request. */
  errorsWithoutData?: boolean;
  /**
   * Milliseconds, or a promise to wait for. A delayed change holds up all that follows it. Any other request is
   * served at once, and only its answer is late.
   */
  delay?: Partial<Record<RequestName, number | Promise<unknown>>>;
  /** A seed: the changes between two barriers take effect in random order. */
  reorder?: number;
  /** Dumps spell flows differently from how they were written. A function gives a spelling of your own. */
  respell?: boolean | ((flow: FlowStats) => FlowStats);
  multipart?: MultipartQuirkOf<Connection>;
  /** Has no effect beside `multipart` or `respell`. */
  flowDump?: FlowDumpQuirk;
  /** An add replaces any flow of its priority that has other masks on the same fields. */
  confusesMasks?: boolean;
  /** An add over an existing flow replaces the instructions, and keeps the cookie and timeouts. */
  keepsSettings?: boolean;
  /** Groups are listed without the buckets that have no actions. */
  omitsEmptyBuckets?: boolean;
  /** A link that comes up draws no port status. */
  silentLinkUp?: boolean;
  /** Every role request is answered with MASTER and generation 0. */
  alwaysMaster?: boolean;
  /** Sees each message first. Returning true means that it has been dealt with. */
  intercept?(message: Message, connection: Connection): unknown;
}

export function requestNames(message: MessageBody): RequestName[] {
  return message.type === 'multipartRequest' ? [`multipart:${message.kind}`, message.type] : [message.type];
}

/** A small seeded generator of numbers from 0 up to 1. */
export function seededRandom(seed: number): () => number {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x9e3779b9) >>> 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return (Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 0) / 2 ** 32;
  };
}
