import { status } from '@grpc/grpc-js';
import type { CallError } from './endpoint.ts';
import { EtcdError } from './error.ts';

const { INVALID_ARGUMENT, NOT_FOUND, OUT_OF_RANGE, PERMISSION_DENIED, UNIMPLEMENTED } = status;

export const NO_RENEWAL = 'it ends lease renewals without an answer';

const textOf = (error: CallError): string => (error.details || error.message).replace(/\s+/g, ' ').trim();

/** What to throw for a failure that trying again would not cure; undefined for one that it might. */
export function finalFailure(error: CallError, url: string, hasUser: boolean): EtcdError | undefined {
  const text = textOf(error);
  if (text.includes('database space exceeded')) {
    const remedy = 'raise --quota-backend-bytes or compact and defragment, then run etcdctl alarm disarm';
    return new EtcdError('full', `etcd has used up its quota and nothing was changed; ${remedy}`);
  }
  if (/request is too large|too many operations|larger than max/.test(text)) {
    return new EtcdError('too-big', `etcd at ${url} has limits below its defaults: ${text}`);
  }
  if (text.includes('revision of auth store is old')) return undefined;
  if (text.includes('user name is empty')) {
    // Authentication was turned on after this connection was made. The next try signs in.
    if (hasUser) return undefined;
    return new EtcdError('unusable', `etcd at ${url} asks for a user name and password`);
  }
  if (error.code === NOT_FOUND || error.code === OUT_OF_RANGE) return new EtcdError('missing', text);
  if (error.code === INVALID_ARGUMENT || error.code === PERMISSION_DENIED || error.code === UNIMPLEMENTED) {
    return new EtcdError('unusable', `etcd at ${url} refused: ${text}`);
  }
  return undefined;
}

/** Nothing is listening, or the TLS handshake failed, so the request went nowhere. */
export function isRefusal(error: CallError): boolean {
  return /No connection established|Name resolution failed/.test(textOf(error));
}

/** The error once every try has failed, from the last failure at each endpoint. */
export function outOfReach(failures: Map<string, CallError>): EtcdError {
  const reasons = Array.from(failures, ([url, error]) => `${url}: ${reasonOf(error)}`);
  const tls = failures.values().every((error) => /certificate|SSL routines/i.test(textOf(error)));
  if (tls) return new EtcdError('unusable', `TLS with etcd failed (${reasons.join('; ')})`);
  if (failures.values().every(({ message }) => message === NO_RENEWAL)) {
    const cause = 'A gRPC proxy renews leases on its own schedule, so a member could not know how long it may write';
    return new EtcdError(
      'unusable',
      `etcd cannot be used (${reasons.join('; ')}). ${cause}; give --etcd the servers themselves`,
    );
  }
  return new EtcdError('unavailable', `etcd is out of reach (${reasons.join('; ')})`);
}

function reasonOf(error: CallError): string {
  const text = textOf(error);
  if (text.startsWith('Deadline exceeded')) return 'no answer in time';
  return text.replace(/^No connection established\. Last error: (Error: )?/, '').replace(/\.? ?Resolution note:.*/, '');
}
