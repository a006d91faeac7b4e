import { CHECKPOINTS } from '@weir/engine/control';
import { isoTime } from './devices.ts';
import { type Route, route } from './route.ts';

export const overviewRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/counters',
    summary: "This member's message counts, by worker, checkpoint and type.",
    reply: 'Counters',
    async handle({ controller, members }) {
      return { member: members.self, checkpoints: [...CHECKPOINTS], counts: await controller.messageCounts() };
    },
  }),
  route({
    method: 'GET',
    path: '/api/alarms',
    summary: 'What an operator has to fix, from all members, the latest first.',
    reply: 'AlarmList',
    async handle({ members }) {
      return (await members.gather('alarms'))
        .flatMap(({ member, value }) => value.map((alarm) => ({ member, ...alarm })))
        .sort((a, b) => b.lastAt - a.lastAt)
        .map((alarm) => ({ ...alarm, firstAt: isoTime(alarm.firstAt), lastAt: isoTime(alarm.lastAt) }));
    },
  }),
  route({
    method: 'GET',
    path: '/api/cluster',
    summary: 'The members, and the owner of each device.',
    reply: 'Cluster',
    handle: ({ controller }) => controller.cluster(),
  }),
];
