import { DeviceError } from '@weir/engine/control';

export const ABSENT_REASON = 'the switch is not connected';
export const UNOWNED_REASON = 'no member owns the switch at the moment';

/** Undefined in place of the failure, when the switch is not there to be asked. */
export async function unlessAbsent<Result>(call: Promise<Result>): Promise<Result | undefined> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof DeviceError && ['not-connected', 'disconnected'].includes(error.code)) return undefined;
    throw error;
  }
}
