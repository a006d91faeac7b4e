import type { Service } from '../service.ts';

/** Starts services one after the other, and stops those that started in reverse. */
export class ServiceStack {
  readonly #running: Service[] = [];
  readonly #onStopFailure: (service: string, error: unknown) => void;

  constructor(onStopFailure: (service: string, error: unknown) => void) {
    this.#onStopFailure = onStopFailure;
  }

  /** If one fails, or the signal fires, those before it are stopped and the error is thrown. */
  async start(services: Iterable<Service>, signal: AbortSignal): Promise<void> {
    let name = 'first';
    try {
      for (const service of services) {
        signal.throwIfAborted();
        name = service.name;
        await service.start();
        this.#running.push(service);
      }
    } catch (error) {
      await this.stop();
      throw new Error(`the ${name} service failed to start: ${(error as Error).message}`, { cause: error });
    }
  }

  async stop(): Promise<void> {
    for (let service = this.#running.pop(); service !== undefined; service = this.#running.pop()) {
      try {
        await service.stop();
      } catch (error) {
        this.#onStopFailure(service.name, error);
      }
    }
  }
}
