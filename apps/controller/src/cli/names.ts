import type { Api } from '@weir/http/api';
import { NameError, Names, numberedDevice } from '@weir/http/names';
import type { Command } from 'commander';
import { placeholderOf } from './arguments.ts';
import { Client } from './client.ts';
import { EXIT, Failure } from './failure.ts';

/** The names of the connected switches and their ports. */
export async function fetchNames(client: Client): Promise<Names> {
  return new Names((await client.get<Api<'Topology'>>('topology')).nodes);
}

/** Turns an unknown or ambiguous name into status 2. */
export function refusingBadNames<Result>(lookUp: () => Result): Result {
  try {
    return lookUp();
  } catch (error) {
    throw error instanceof NameError ? new Failure(EXIT.badInput, error.message) : error;
  }
}

/** Replaces each `<device>` that was typed, as an argument or an option's value, by the device's id. */
export async function resolveDevices(command: Command): Promise<void> {
  let names: Promise<Names> | undefined;
  async function resolve(given: unknown): Promise<unknown> {
    if (Array.isArray(given)) return Promise.all(given.map(resolve));
    if (typeof given !== 'string') return given;
    const numbered = numberedDevice(given);
    if (numbered !== undefined) return numbered;
    names ??= fetchNames(new Client(command.opts()));
    const known = await names;
    return refusingBadNames(() => known.device(given));
  }

  for (const [at, argument] of command.registeredArguments.entries()) {
    if (placeholderOf(argument) === 'device') command.processedArgs[at] = await resolve(command.processedArgs[at]);
  }
  for (const option of command.options.filter((each) => placeholderOf(each) === 'device')) {
    const key = option.attributeName();
    command.setOptionValue(key, await resolve(command.getOptionValue(key)));
  }
}
