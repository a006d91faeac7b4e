/** An OpenFlow error by name, such as BAD_MATCH and BAD_PREREQ. */
export interface Refusal {
  type: string;
  code: string;
}

export type DeviceErrorCode =
  /** No such device is connected to this member. */
  | 'not-connected'
  /** Another member owns the device, or ownership was lost while the request was open. */
  | 'not-owner'
  /** The connection closed while the request was open. */
  | 'disconnected'
  /** The switch answered with an error; see `refusal`. */
  | 'refused'
  /** The switch did not answer in time. */
  | 'timeout'
  /** The switch refuses barriers: the change was sent and drew no error, but cannot be confirmed. */
  | 'unconfirmed'
  /** Too many requests are open, or too much output is waiting. */
  | 'quota'
  /** The device's OpenFlow version cannot express the message, or a value in it is out of range. */
  | 'unsupported'
  /** The switch's reply was malformed or too large. */
  | 'bad-reply';

export class DeviceError extends Error {
  override readonly name = 'DeviceError';
  readonly code: DeviceErrorCode;
  readonly refusal: Refusal | undefined;

  constructor(code: DeviceErrorCode, message: string, refusal?: Refusal) {
    super(message);
    this.code = code;
    this.refusal = refusal;
  }
}
