import { setTimeout as sleep } from 'node:timers/promises';
import type { MessagePort } from 'node:worker_threads';
import { electionKey, type RouteCall, type RouteOutcome } from '@weir/engine/control';
import type { Logger } from 'pino';
import type { HttpLimits } from '../common/limits.ts';
import type { Applications } from '../common/services.ts';
import type { LocalApplications } from './application-calls.ts';
import type { Members } from './members.ts';
import { PeerError } from './peer.ts';
import { carry, TUNNEL_SILENCE_MS } from './tunnels.ts';

const RETRY_MS = 50;

/** The applications of the whole cluster: requests and workers reach one with network scope on whichever member runs it. */
export function routedApplications(
  local: LocalApplications,
  members: Members,
  limits: HttpLimits,
  log: Logger,
): Applications {
  async function tunnel(name: string, port: MessagePort): Promise<void> {
    const peer = await members.ownerOf(electionKey(name));
    if (peer === undefined || peer === 'self') return;
    await carry(port, name, {
      openTunnel: (...args) => peer.call('openTunnel', args, TUNNEL_SILENCE_MS),
      writeTunnel: (...args) => peer.call('writeTunnel', args, TUNNEL_SILENCE_MS),
      readTunnel: (...args) => peer.call('readTunnel', args, TUNNEL_SILENCE_MS),
    });
  }
  local.tunnel = (name, port) => {
    tunnel(name, port)
      .catch((error: Error) => log.debug({ application: name, reason: error.message }, 'a tunnel has ended'))
      .finally(() => port.close());
  };

  async function attempt(name: string, call: RouteCall): Promise<RouteOutcome> {
    const outcome = await local.calls.callApplication(name, call);
    const peer = outcome.type === 'elsewhere' ? await members.ownerOf(electionKey(name)) : undefined;
    if (peer === undefined || peer === 'self') return outcome;
    try {
      return await peer.call('callApplication', [name, call], limits.applicationReplyMs);
    } catch (error) {
      if (!(error instanceof PeerError)) throw error;
      if (call.method === 'GET' || !error.mayHaveRun) return outcome;
      return { type: 'refusal', status: 502, message: `${error.message}; the application may have got the request` };
    }
  }

  return {
    list: local.list,
    async call(name, call) {
      const deadline = performance.now() + limits.ownerSearchMs;
      for (;;) {
        const outcome = await attempt(name, call);
        if (outcome.type !== 'elsewhere' || performance.now() >= deadline) return outcome;
        await sleep(RETRY_MS);
      }
    },
  };
}
