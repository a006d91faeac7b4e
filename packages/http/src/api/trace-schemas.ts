import { z } from 'zod';

const object = z.strictObject;
const count = z.int().nonnegative();
const portRef = object({ node: z.string(), port: count });
const sentences = z.array(z.string());

const verdict = z
  .enum(['delivered', 'partly', 'loop', 'dropped', 'unknown'])
  .describe('`partly`: on some branches only. `unknown`: the packet goes where Weir cannot follow it.');
const assumptions = sentences.describe('What was taken for granted that the tables do not show.');

const flow = object({
  id: z.string(),
  table: count,
  priority: count,
  owner: z.string().describe('`config`, the name of an application, or `foreign`.'),
  text: z.string().describe('In ovs-ofctl notation.'),
});

const hop = object({
  node: z.string(),
  name: z.string(),
  inPort: count,
  inPortName: z.string(),
  packet: z.string().describe('As it arrives, in ovs-ofctl notation.'),
  steps: z.array(
    object({
      type: z.string().describe('Such as `lookup`, `bucket`, `choice`, `output`, `refused`, `controller` or `unsent`.'),
      text: z.string(),
      flow: flow.optional(),
    }),
  ),
  outputs: z.array(count).describe('The ports that it leaves by, on any branch.'),
});

const path = {
  verdict,
  hops: z.array(hop),
  omittedHops: count.describe('Hops that are not listed: side branches of a flood, later rounds of a loop.'),
  exits: z.array(portRef).describe('Where the packet leaves the network, on any branch.'),
};

const sample = {
  hosts: count.describe('How many of the known hosts were tried.'),
  pairs: count.describe('Ordered pairs.'),
  sampled: z.string().describe('What was tried, in words.'),
  assumptions,
};

export const Effect = object({
  ...sample,
  gained: count,
  lost: count,
  changes: z.array(
    object({
      type: z.enum(['gained', 'lost']),
      traffic: z.string().describe('`ping`, or a match such as `tcp,tp_dst=80`.'),
      node: z.string().optional(),
      flow: flow.omit({ owner: true }).optional(),
      group: count.optional(),
      message: z.string().describe('A sentence on the first of the pairs.'),
      total: count,
      pairs: z.array(object({ from: z.string(), to: z.string() })).describe('Up to 100.'),
    }),
  ),
});

export const TRACE_SCHEMAS = {
  Trace: object({
    ...path,
    summary: z.string().describe('The outcome, in one sentence.'),
    end: object({ node: z.string(), flow: flow.optional() }).optional().describe('Where it fails, if it does.'),
    legs: z
      .array(object({ kind: z.enum(['request', 'answer', 'there', 'back']), title: z.string(), ...path }))
      .describe('Address resolution, the way there and the way back. The outer `hops` and `exits` are the way there.'),
    assumptions,
  }),
  Check: object({
    switches: count,
    flows: count,
    ...sample,
    totals: object({ error: count, warning: count, note: count }),
    findings: z
      .array(
        object({
          kind: z.string(),
          severity: z.enum(['error', 'warning', 'note']),
          node: z.string(),
          flow: flow.optional(),
          group: count.optional(),
          message: z.string(),
          pairs: object({ count, from: z.string(), to: z.string() }).optional().describe('With the first of them.'),
        }),
      )
      .describe('Up to 1,000 of each severity, the worst first.'),
  }),
  Effect,
  Progress: object({ stage: z.string(), done: z.number().min(0).max(1) }),
};
