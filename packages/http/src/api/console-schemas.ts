import { z } from 'zod';

const object = z.strictObject;
const count = z.int().nonnegative();
const portRef = object({ node: z.string(), port: count });
const config = z.record(z.string(), z.unknown()).describe("The list entry in OpenDaylight's JSON.");

export const CONSOLE_SCHEMAS = {
  LinkState: object({
    down: z
      .array(object({ source: portRef, destination: portRef }))
      .describe('Links that this member has seen since it started, and of which an end is now down.'),
    traffic: z.array(
      object({
        node: z.string(),
        time: z.iso.datetime().describe('The end of the last statistics round.'),
        ports: z.array(object({ port: count, bytes: z.string().describe('Received and sent together, in decimal.') })),
      }),
    ),
  }),
  LogLine: object({
    type: z.enum(['packet-in', 'error']),
    time: z.iso.datetime(),
    node: z.string(),
    name: z.string().nullable(),
    cause: z.string(),
    text: z.string().describe('The packet in ovs-ofctl notation, or the request that was refused.'),
    skipped: count.describe('How many events of this type were left out before this one.'),
  }),
  TranslationRequest: object({
    kind: z.enum(['flow', 'group', 'meter']),
    text: z.string().optional().describe('In ovs-ofctl notation. Give this or `config`.'),
    config: config.optional(),
  }),
  Translation: object({
    text: z.string(),
    config,
    id: z.string().optional().describe('For a flow given as text, the id that `weir add-flow` would give it.'),
  }),
};
