import type { MessagePort } from 'node:worker_threads';
import type { Datastore } from '@weir/datastore';
import type { Controller } from '@weir/engine/control';
import type { Logger } from 'pino';
import { MemberKey } from '../access/member-key.ts';
import { sendOutcome, waitTime } from '../api/outcome.ts';
import { withReasons } from '../api/reasons/statuses.ts';
import type { HttpLimits } from '../common/limits.ts';
import type { Services } from '../common/services.ts';
import type { HttpSettings } from '../common/settings.ts';
import { renewingFlows } from '../config/renewal.ts';
import { createLocalHub } from '../events/local-hub.ts';
import { serverSentEvents } from '../events/server-sent.ts';
import { Streams } from '../events/streams.ts';
import { webSocketMessages } from '../events/websocket.ts';
import { connectApplications } from '../members/application-calls.ts';
import { routedApplications } from '../members/applications.ts';
import { createClusterHub } from '../members/cluster-hub.ts';
import { sparingEarlierMembers } from '../members/earlier-members.ts';
import { createInventory } from '../members/inventory.ts';
import { createLocalMember } from '../members/local-member.ts';
import { Members } from '../members/members.ts';
import { shareNetwork } from '../members/network-sharing.ts';
import { routedDevice } from '../members/routed-device.ts';
import type { MemberRouteOptions } from '../members/routes.ts';

export interface BackendOptions {
  settings: HttpSettings;
  limits: HttpLimits;
  datastore: Datastore;
  controller: Controller;
  applications: MessagePort | undefined;
  log: Logger;
}

/** Everything behind the routes. */
export interface Backend {
  services: Services;
  members: Members;
  memberKey: MemberKey;
  memberRoutes: MemberRouteOptions;
  streams: Streams;
  endStreams(): void;
  close(): void;
}

export function createBackend({ settings, limits, datastore, controller, applications, log }: BackendOptions): Backend {
  const { clustered } = settings;
  const { operational } = datastore;
  const localApplications = connectApplications(applications);
  const local = createLocalMember(controller, datastore, localApplications.calls);
  const localHub = createLocalHub(controller, datastore);
  const memberKey = new MemberKey(datastore.values);
  const members = new Members({ settings, limits, controller, local, key: memberKey, log });
  const stopSharing = clustered ? shareNetwork(members, operational, log) : undefined;

  const streams = new Streams(limits, log);
  // Each of these stands for a reader that another member has already counted.
  const memberStreams = new Streams({ ...limits, streams: limits.connections }, log);

  const services: Services = {
    settings,
    log,
    datastore: renewingFlows(sparingEarlierMembers(datastore, members), (id) => services.device(id)),
    inventory: createInventory(members, operational),
    events: clustered ? createClusterHub(localHub, members, operational) : localHub,
    applications: routedApplications(localApplications, members, limits, log),
    device(id) {
      const device = clustered ? routedDevice(id, members, limits) : controller.device(id);
      return withReasons(device, id, datastore.config, services.inventory);
    },
    stream: (reply, options) => {
      const format = (options.overWebSocket ? webSocketMessages : serverSentEvents)(options, limits.keepAliveMs);
      return streams.serve(reply, (listener) => services.events.subscribe(options.filter, listener), format);
    },
    waitTime: (request) => waitTime(request, limits),
    sendOutcome: (reply, revision, targets, waitMs) => sendOutcome(services, reply, revision, targets, waitMs),
  };

  return {
    services,
    members,
    memberKey,
    memberRoutes: { local: members.local, localHub, operational, streams: memberStreams },
    streams,
    endStreams() {
      streams.endAll();
      memberStreams.endAll();
    },
    close() {
      stopSharing?.();
      members.close();
    },
  };
}
