import type { Message, MessageBody, MultipartRequest } from '@weir/openflow';
import type { ChangeFailure, FailureListener, Outgoing, Requests } from '../requests/types.ts';
import type { FlowGuard } from '../service.ts';

/** Requests without the flow-mods that would touch a configured flow. Those count as confirmed. */
export class GuardedRequests implements Requests {
  readonly #requests: Requests;
  readonly #guard: FlowGuard;

  constructor(requests: Requests, guard: FlowGuard) {
    this.#requests = requests;
    this.#guard = guard;
  }

  request(message: MessageBody): Promise<Message> {
    return this.#requests.request(message);
  }

  dump(request: MultipartRequest): Promise<Uint8Array> {
    return this.#requests.dump(request);
  }

  change(message: Outgoing, onFailure?: FailureListener): Promise<void> {
    return this.#admits(message) ? this.#requests.change(message, onFailure) : Promise.resolve();
  }

  async changeAll(messages: Iterable<Outgoing>): Promise<ChangeFailure[]> {
    const positions: number[] = [];
    const admitted = Iterator.from(messages).filter((message, index) => this.#admits(message) && positions.push(index));
    return (await this.#requests.changeAll(admitted)).map(({ index, error }) => ({ index: positions[index], error }));
  }

  #admits(message: Outgoing): boolean {
    return message instanceof Uint8Array || this.#guard.admits(message);
  }
}
