import { BUNDLE_COMMANDS } from '../model/constants.ts';
import type { BundleControl, BundleProperty } from '../model/messages.ts';
import { type Layout, LENGTH, list, oneOf, pad, rest, struct, u16, u32 } from '../wire/layout.ts';
import { paddingOf } from '../wire/reader.ts';

/** Subtypes of ONF's experimenter messages. */
export const BUNDLE_CONTROL = 2300;
export const BUNDLE_ADD = 2301;

const unpadded = struct({ code: u16, length: LENGTH, data: rest }, 'bundle property');

export const bundleProperties: Layout<BundleProperty[]> = list({
  read(r, version) {
    const property = unpadded.read(r, version);
    r.skip(paddingOf(4 + property.data.length));
    return property;
  },
  write(w, property, version, field) {
    const start = w.length;
    unpadded.write(w, property, version, field);
    w.align(start);
  },
});

export const bundleControl: Layout<Omit<BundleControl, 'type'>> = struct({
  bundleId: u32,
  command: oneOf('bundle command', BUNDLE_COMMANDS, u16),
  flags: u16,
  properties: bundleProperties,
});

/** What precedes the inner message of a bundle add. */
export const bundleAddHead: Layout<{ bundleId: number; flags: number }> = struct({
  bundleId: u32,
  _: pad(2),
  flags: u16,
});
