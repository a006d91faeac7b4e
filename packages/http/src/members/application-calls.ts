import type { MessagePort } from 'node:worker_threads';
import type { ApplicationService, RouteCall, RouteOutcome, TunnelService } from '@weir/engine/control';
import { Channel } from '@weir/threads';
import { acceptTunnels, type TunnelApi } from './tunnels.ts';

/** What one member answers about the applications that run on it. */
export interface ApplicationCalls extends TunnelApi {
  callApplication(name: string, call: RouteCall): Promise<RouteOutcome>;
}

/** This member's applications, as the HTTP thread reaches them. */
export interface LocalApplications {
  calls: ApplicationCalls;
  list: ApplicationService['list'];
  /** Takes the workers' ports for applications that run elsewhere. Until it is set, they are closed. */
  tunnel: TunnelService['tunnel'];
}

/** Without a port to the engine there are no applications. */
export function connectApplications(port: MessagePort | undefined): LocalApplications {
  const service: TunnelService = { tunnel: (name, worker) => local.tunnel(name, worker) };
  const engine = port && new Channel<ApplicationService>(port, service);
  const local: LocalApplications = {
    calls: {
      ...acceptTunnels((name, worker) =>
        engine ? engine.transfer(worker).notify('attach', name, worker) : worker.close(),
      ),
      callApplication: async (name, call) => (await engine?.call('route', name, call)) ?? { type: 'elsewhere' },
    },
    list: async () => (await engine?.call('list')) ?? [],
    tunnel: (_name, worker) => worker.close(),
  };
  return local;
}
