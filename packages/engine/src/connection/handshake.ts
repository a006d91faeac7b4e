import {
  decodeAt,
  describeError,
  errorBody,
  type MessageBody,
  type MessageOf,
  type SwitchFeatures,
  TRAITS,
  type Version,
  versionUpTo,
} from '@weir/openflow';
import { negotiate, noCommonVersion } from './negotiation.ts';

/** Far from the numbers that a device's requests start with. */
const FEATURES_XID = 0xfffffffe;

/** What the connection has to do next. */
export interface HandshakeAction {
  send?: { body: MessageBody; version: Version; xid: number }[];
  /** The switch is identified. */
  done?: { version: Version; features: SwitchFeatures };
  /** Why the connection has to close, once `send` is out. */
  failed?: { cause: 'versions' | 'refused' | 'wants-oldest'; reason: string };
}

type State =
  /** Weir holds its HELLO back, to see whether the switch speaks first. */
  | { name: 'listening' }
  | { name: 'hello'; offered: readonly Version[] }
  /** Weir has offered an older version in a second HELLO. */
  | { name: 'lowered'; version: Version }
  | { name: 'features'; version: Version };

function hello(offered: readonly Version[]): NonNullable<HandshakeAction['send']> {
  const version = offered[offered.length - 1];
  return [
    { body: { type: 'hello', versions: TRAITS[version].helloBitmap ? [...offered] : undefined }, version, xid: 0 },
  ];
}

/** From the first HELLO to the features reply. It does no I/O. */
export class Handshake {
  readonly #versions: readonly Version[];
  #state: State = { name: 'listening' };

  /** `versions` is oldest first. */
  constructor(versions: readonly Version[]) {
    this.#versions = versions;
  }

  get awaiting(): string {
    return this.#state.name === 'features' ? 'FEATURES_REPLY' : 'HELLO';
  }

  /** Says HELLO, unless that has been done: with every version, or as a controller that knows only the oldest. */
  greet(offer: 'all' | 'oldest'): HandshakeAction {
    if (this.#state.name !== 'listening') return {};
    const offered = offer === 'all' ? this.#versions : this.#versions.slice(0, 1);
    this.#state = { name: 'hello', offered };
    return { send: hello(offered) };
  }

  /** Takes a hello, an error or a features reply. Throws if it is malformed. */
  receive(bytes: Uint8Array, offset: number): HandshakeAction {
    const message = decodeAt(bytes, offset);
    const state = this.#state;
    if (message.type === 'error') return this.#refused(message);
    if (message.type === 'featuresReply' && state.name === 'features' && message.version === state.version) {
      const { type, xid, version, ...features } = message;
      return { done: { version, features } };
    }
    if (message.type !== 'hello' || state.name === 'features') return {};
    const greeting = this.greet('all').send ?? [];
    const action = this.#answer(
      message,
      state.name === 'hello' ? state.offered : this.#versions,
      state.name === 'lowered',
    );
    return { ...action, send: [...greeting, ...(action.send ?? [])] };
  }

  #answer(message: MessageOf<'hello'>, offered: readonly Version[], lowered: boolean): HandshakeAction {
    const result = negotiate(offered, message.version, message.versions, lowered);
    if (result.outcome === 'settled') return this.#settle(result.version);
    if (result.outcome === 'lowered') {
      this.#state = { name: 'lowered', version: result.version };
      return { send: hello([result.version]) };
    }
    const version = versionUpTo(message.version);
    const body = errorBody(version, 'HELLO_FAILED', 'INCOMPATIBLE', Buffer.from(result.reason));
    return { send: [{ body, version, xid: message.xid }], failed: { cause: 'versions', reason: result.reason } };
  }

  #refused(error: MessageOf<'error'>): HandshakeAction {
    const state = this.#state;
    const { type, code } = describeError(error);
    const reason = `the switch refused the handshake with ${type}/${code}`;
    if (error.xid === FEATURES_XID && type !== 'HELLO_FAILED') return { failed: { cause: 'refused', reason } };
    if (type !== 'HELLO_FAILED') {
      // A switch that had settled on the older version already takes the second HELLO for a bad request.
      return state.name === 'lowered' && error.version === state.version ? this.#settle(state.version) : {};
    }
    if (code !== 'INCOMPATIBLE') return { failed: { cause: 'refused', reason } };
    const offeredMore = state.name !== 'hello' || state.offered.length > 1;
    if (offeredMore && this.#versions.length > 1 && error.version === this.#versions[0] && state.name !== 'lowered') {
      return {
        failed: { cause: 'wants-oldest', reason: `${reason}; it is offered only the oldest version next time` },
      };
    }
    return { failed: { cause: 'versions', reason: `${reason}: ${noCommonVersion(this.#versions, undefined)}` } };
  }

  #settle(version: Version): HandshakeAction {
    this.#state = { name: 'features', version };
    return { send: [{ body: { type: 'featuresRequest' }, version, xid: FEATURES_XID }] };
  }
}
