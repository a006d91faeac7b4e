import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

/** How many of a stack's places are named. */
const MAX_PLACES = 3;
const PLACE = /(file:\/\/\/[^\s:)]+|(?<=^|[\s(])\/[^:()\n]+\.[cm]?[jt]sx?):(\d+(?::\d+)?)/gm;

/** Where Weir's own code is: the bundle's folder, or in a checkout the packages and the controller's source. */
const HERE = dirname(fileURLToPath(import.meta.url));
const CHECKOUT = /^(.*)\/packages\/engine\/src\/application$/.exec(HERE)?.[1];
const OWN_FOLDERS = CHECKOUT === undefined ? [HERE] : [`${CHECKOUT}/packages`, `${CHECKOUT}/apps/controller/src`];

/** An error's message, followed by the files and lines outside Weir that its stack names, innermost first. */
export function withPlaces(error: unknown): string {
  const { message = String(error), stack = '' } = (error ?? {}) as Partial<Error>;
  const places = Array.from(stack.replace(message, '').matchAll(PLACE), ([, file, line]) => {
    return `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`;
  }).filter((place) => !OWN_FOLDERS.some((folder) => place.startsWith(`${folder}/`)));
  return places.length === 0 ? message : `${message} (at ${places.slice(0, MAX_PLACES).join(', from ')})`;
}
