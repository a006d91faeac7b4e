import { RestconfError } from '@weir/model';
import type { FastifyReply } from 'fastify';
import { HttpError } from '../../common/http-error.ts';
import { flag, list, type Parameter, text } from '../../common/query.ts';
import { type ApiContext, type Route, route } from '../route.ts';
import type { Api } from '../types.ts';
import { type Job, progressOf, runJob } from './jobs.ts';
import type { NetworkReader } from './reader.ts';

// The pipeline is loaded on first use, to keep it out of the start-up time.

const ASSUME: Parameter<string[]> = {
  description:
    'What to take for what the tables do not show: ct=STATE, normal=, controller=, tunnel=PORT,PORT, patch=PORT,PORT.',
  schema: { type: 'array', items: { type: 'string' } },
  read: (texts) => texts,
};
const JOB = text('A name of your choice, under which /api/progress reports on this request.');
const MATCH = text('Fields in ovs-ofctl notation, such as tcp,tp_dst=80, in place of those of a ping.');
const ARP = flag('False leaves address resolution out.');

/** What a write or a plan takes, to tell its effect on traffic. */
export const EFFECT = {
  effect: flag('In a plan, also tell which pairs of known hosts gain or lose each other.'),
  assume: ASSUME,
  job: JOB,
};
export const SAFE = flag('Refuse the write, with 409, if a pair of known hosts would lose each other.');

interface JobCall extends ApiContext {
  reply: FastifyReply;
  query: { assume?: string[]; job?: string; effect?: boolean; safe?: boolean };
}

function onNetwork<Result>(
  kind: Job['kind'],
  call: JobCall,
  work: (network: NetworkReader, job: Job) => Promise<Result>,
): Promise<Result> {
  return runJob(kind, call.reply, call.query.job, async (job) => {
    const { NetworkReader } = await import('./reader.ts');
    return work(await NetworkReader.open(call, job, call.query.assume), job);
  });
}

function effectOfPlan(call: JobCall, { devices }: Api<'Plan'>): Promise<Api<'Effect'>> {
  return onNetwork('survey', call, async (network, job) =>
    (await import('./effect.ts')).effectOfPlans(network, job, devices),
  );
}

/** The plan, with its effect if the request asks for that. */
export async function withEffect(call: JobCall, plan: Api<'Plan'>): Promise<Api<'Plan'>> {
  return call.query.effect || call.query.safe ? { ...plan, effect: await effectOfPlan(call, plan) } : plan;
}

export async function refuseIfUnsafe(call: JobCall, plan: Api<'Plan'>): Promise<Api<'Effect'>> {
  const effect = await effectOfPlan(call, plan);
  if (effect.lost === 0) return effect;
  const [{ message, traffic }] = effect.changes;
  const pairs = `${effect.lost} ordered ${effect.lost === 1 ? 'pair' : 'pairs'} of hosts`;
  throw new HttpError(
    409,
    'in-use',
    `nothing was stored, since the change cuts off ${pairs}. For ${traffic}: ${message}`,
  );
}

export const traceRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/trace',
    summary: 'What the switches do with a ping between two hosts, or with one packet. No packet is sent.',
    query: {
      from: text('The sending host: an IP address, a MAC address or a port.'),
      to: text('The host that it pings.'),
      match: MATCH,
      arp: ARP,
      device: text('In place of two hosts: the switch that the packet comes to.'),
      packet: text('With `device`: the packet in ovs-ofctl notation, such as in_port=1,tcp,nw_dst=10.0.0.2.'),
      assume: ASSUME,
    },
    reply: 'Trace',
    handle: (call) =>
      onNetwork('trace', call, async (network) => {
        const { from, to, match, arp, device, packet } = call.query;
        const { traceHosts, tracePacket } = await import('./trace.ts');
        if (from && to && (device ?? packet) === undefined)
          return traceHosts(call.services, network, { from, to, match, arp });
        if (device && packet !== undefined && (from ?? to ?? match) === undefined)
          return tracePacket(call.services, network, device, packet);
        throw new RestconfError('invalid-value', 'give either `from` and `to`, or `device` and `packet`');
      }),
  }),
  route({
    method: 'GET',
    path: '/api/check',
    summary: 'What is wrong with the tables of the switches, and between the known hosts.',
    query: {
      node: list(text('Only findings on these switches.')),
      ignore: list(text('Kinds of finding to leave out.')),
      hosts: flag('False checks the tables alone.'),
      match: MATCH,
      arp: ARP,
      assume: ASSUME,
      job: JOB,
    },
    reply: 'Check',
    handle: (call) =>
      onNetwork('survey', call, async (network, job) =>
        (await import('./check.ts')).checkNetwork(network, job, call.query),
      ),
  }),
  route({
    method: 'GET',
    path: '/api/progress',
    summary: 'How far a running check, or the effect of a change, has got.',
    query: { job: text('The name that the request was given.') },
    reply: 'Progress',
    handle: async ({ query }) => progressOf(query.job),
  }),
];
