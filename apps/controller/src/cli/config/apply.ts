import { devicePath } from '../client.ts';
import { NOTATION, readConfigFile } from '../config-file.ts';
import { EXIT, Failure } from '../failure.ts';
import { inputName } from '../input.ts';
import { type WriteOptions, write } from './write.ts';

export interface FileOptions extends WriteOptions {
  device?: string;
  merge?: boolean;
  prune?: boolean;
}

/** A file for `--device` may be a single flow, so it takes `--prune` to let it replace all that the device has. */
export async function apply(file: string, options: FileOptions): Promise<void> {
  const { device, merge, prune } = options;
  const body = await readConfigFile(file);
  const method = merge || (device && !prune) ? 'PATCH' : 'PUT';
  const path = device ? devicePath(device, 'config') : 'config';
  try {
    if (body.type === NOTATION && !device)
      throw new Failure(EXIT.badInput, 'ovs-ofctl notation names no device; add --device');
    await write({ method, path, body, query: { prune: prune && !device } }, options);
  } catch (error) {
    if (error instanceof Failure && error.exitCode === EXIT.badInput)
      error.message = `${inputName(file)}: ${error.message}`;
    throw error;
  }
}

export function diff(file: string, options: FileOptions): Promise<void> {
  return apply(file, { ...options, dryRun: true });
}
