import type { Message, MessageBody, MultipartRequest } from '@weir/openflow';
import type { DeviceError } from '../errors.ts';

/** A message to send: a body, or whole encoded bytes whose xid is replaced on the way out. */
export type Outgoing = MessageBody | Uint8Array;

export interface ChangeFailure {
  /** The message's position in the list. */
  index: number;
  error: DeviceError;
}

/** Is told that a change has failed, just before `outcome`, the promise for that change, is rejected. */
export type FailureListener = (outcome: Promise<unknown>, error: Error, message: Outgoing | undefined) => void;

/** Requests to one device. Everything goes out in the order of the calls; failures are `DeviceError`s. */
export interface Requests {
  /** Sends a message that has a reply. The parts of a multipart reply come merged. */
  request(message: MessageBody): Promise<Message>;
  /** Sends a multipart request, and returns the raw parts of the reply, concatenated, in a buffer of their own. */
  dump(request: MultipartRequest): Promise<Uint8Array>;
  /** Sends a message that has no reply. Resolves once a barrier confirms that it drew no error. */
  change(message: Outgoing, onFailure?: FailureListener): Promise<void>;
  /**
   * Sends any number of changes, as fast as the switch reads them, then a barrier. The iterable is consumed as output
   * drains, so other calls may come between its messages. Resolves with the changes that were refused or could not be
   * encoded; rejects if the outcome is unknown.
   */
  changeAll(messages: Iterable<Outgoing>): Promise<ChangeFailure[]>;
}
