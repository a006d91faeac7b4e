import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import { type ChannelOptions, Client, type ClientDuplexStream, credentials, Metadata } from '@grpc/grpc-js';
import type { EtcdOptions } from './options.ts';
import { type CallName, type Calls, definitionOf } from './protocol.ts';

/** A failed gRPC call. */
export interface CallError extends Error {
  code?: number;
  details?: string;
}

export type CallStream<Name extends CallName> = ClientDuplexStream<Calls[Name][0], Calls[Name][1]>;

const CHANNEL: ChannelOptions = {
  // A shared connection would bring its back-off along, and delay recovery.
  'grpc.use_local_subchannel_pool': 1,
  'grpc.max_receive_message_length': -1,
  'grpc.enable_http_proxy': 0,
  'grpc.enable_retries': 0,
  'grpc.enable_channelz': 0,
  'grpc.service_config_disable_resolution': 1,
};

function dial(url: string, { ca, cert, key }: EtcdOptions): Client {
  const address = url.replace(/^https?:\/\/|\/+$/g, '');
  const secure = url.startsWith('https:') || (!url.startsWith('http:') && (ca ?? cert) !== undefined);
  if (!secure) return new Client(address, credentials.createInsecure(), CHANNEL);

  const host = new URL(`https://${address}`).hostname.replace(/^\[|\]$/g, '');
  const [authority, privateKey, chain] = [ca, key, cert].map((pem) => (pem === undefined ? null : Buffer.from(pem)));
  const tls = credentials.createSsl(authority, privateKey, chain, {
    checkServerIdentity: (_name, certificate) => checkServerIdentity(host, certificate),
  });
  // gRPC always sends a server name, which Node refuses to be an IP address. The certificate is still checked for it.
  return new Client(address, tls, isIP(host) ? { ...CHANNEL, 'grpc.ssl_target_name_override': 'etcd' } : CHANNEL);
}

/** One connection to one etcd server. Calls and watches share it, so a call that succeeds vouches for the watches. */
export class Endpoint {
  readonly url: string;
  readonly #options: EtcdOptions;
  readonly #client: Client;
  readonly #calls = new Set<{ cancel(): void }>();
  #token: Promise<string | undefined> | undefined;

  constructor(url: string, options: EtcdOptions) {
    this.url = url;
    this.#options = options;
    this.#client = dial(url, options);
  }

  async call<Name extends CallName>(name: Name, request: Calls[Name][0], timeoutMs: number): Promise<Calls[Name][1]> {
    return this.#unary(name, request, timeoutMs, await this.#signIn(timeoutMs));
  }

  /** Without `lasting`, the stream as a whole has the deadline. */
  async open<Name extends CallName>(name: Name, timeoutMs: number, lasting: boolean): Promise<CallStream<Name>> {
    const metadata = metadataWith(await this.#signIn(timeoutMs));
    const { path, requestSerialize, responseDeserialize } = definitionOf(name);
    const options = lasting ? {} : { deadline: Date.now() + timeoutMs };
    const stream = this.#client.makeBidiStreamRequest(path, requestSerialize, responseDeserialize, metadata, options);
    this.#calls.add(stream);
    // Cancelling raises an error, by when nobody is reading.
    stream.on('error', () => {}).once('status', () => this.#calls.delete(stream));
    return stream as CallStream<Name>;
  }

  close(): void {
    for (const call of this.#calls) call.cancel();
    this.#client.close();
  }

  #signIn(timeoutMs: number): Promise<string | undefined> | undefined {
    const { username: name, password = '' } = this.#options;
    if (name === undefined) return undefined;
    this.#token ??= this.#unary('Authenticate', { name, password }, timeoutMs).then(
      ({ token }) => token,
      (error: CallError) => {
        if (error.details?.includes('authentication is not enabled')) return undefined;
        this.#token = undefined;
        throw error;
      },
    );
    return this.#token;
  }

  #unary<Name extends CallName>(
    name: Name,
    request: Calls[Name][0],
    timeoutMs: number,
    token?: string,
  ): Promise<Calls[Name][1]> {
    const { path, requestSerialize, responseDeserialize } = definitionOf(name);
    const options = { deadline: Date.now() + timeoutMs };
    return new Promise((resolve, reject) => {
      const done = (error: CallError | null, response?: object): void => {
        this.#calls.delete(call);
        if (error) reject(error);
        else resolve(response as Calls[Name][1]);
      };
      const metadata = metadataWith(token);
      const call = this.#client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        request,
        metadata,
        options,
        done,
      );
      this.#calls.add(call);
    });
  }
}

function metadataWith(token: string | undefined): Metadata {
  const metadata = new Metadata();
  // A server that has lost touch with the others then fails calls and ends watches, instead of going quiet.
  metadata.set('hasleader', 'true');
  if (token !== undefined) metadata.set('token', token);
  return metadata;
}
