import {
  decodeAt,
  describeError,
  errorBody,
  type MessageBody,
  type SwitchFeatures,
  type Version,
  versionUpTo,
} from '@weir/openflow';
import { negotiate, OFFERED_VERSIONS } from './negotiation.ts';

export const HELLO: MessageBody = { type: 'hello', versions: [...OFFERED_VERSIONS] };

/** Far from the numbers that a device's requests start with. */
const FEATURES_XID = 0xfffffffe;

export interface HandshakeStep {
  send?: { body: MessageBody; version: Version; xid: number };
  /** The switch is identified. */
  done?: { version: Version; features: SwitchFeatures };
  /** Why the connection has to close, once `send` is out. */
  failed?: string;
}

type State = { name: 'hello'; lowered: boolean } | { name: 'features'; version: Version };

/** From the first HELLO to the features reply. It does no I/O. */
export class Handshake {
  #state: State = { name: 'hello', lowered: false };

  get awaiting(): string {
    return this.#state.name === 'hello' ? 'HELLO' : 'FEATURES_REPLY';
  }

  /** Takes a hello, an error or a features reply. Throws if it is malformed. */
  receive(bytes: Uint8Array, offset: number): HandshakeStep {
    const message = decodeAt(bytes, offset);
    const state = this.#state;
    if (message.type === 'error') {
      const { type, code } = describeError(message);
      const fatal = type === 'HELLO_FAILED' || message.xid === FEATURES_XID;
      return fatal ? { failed: `the switch refused the handshake with ${type}/${code}` } : {};
    }
    if (message.type === 'featuresReply' && state.name === 'features' && message.version === state.version) {
      const { type, xid, version, ...features } = message;
      return { done: { version, features } };
    }
    if (message.type !== 'hello' || state.name !== 'hello') return {};

    const result = negotiate(message.version, message.versions, state.lowered);
    if (result.outcome === 'settled') {
      this.#state = { name: 'features', version: result.version };
      return { send: { body: { type: 'featuresRequest' }, version: result.version, xid: FEATURES_XID } };
    }
    if (result.outcome === 'lowered') {
      this.#state = { name: 'hello', lowered: true };
      return { send: { body: { type: 'hello' }, version: 1, xid: 0 } };
    }
    const version = versionUpTo(message.version);
    const body = errorBody(version, 'HELLO_FAILED', 'INCOMPATIBLE', Buffer.from(result.reason));
    return { send: { body, version, xid: message.xid }, failed: result.reason };
  }
}
