import { choice, text } from '../../common/query.ts';
import { ENTRY_STATES, PAGING, TABLE } from '../paging.ts';
import { type Route, route } from '../route.ts';
import { describeListedFlow, listEntries } from './listing.ts';

const FILTERS = {
  id: text('Only entries with this id.'),
  state: choice('Only entries in this state. An unmanaged one is on the switch but not in config.', [
    ...ENTRY_STATES,
    'unmanaged',
  ]),
  search: text('Only entries whose id or text contains this, in any case.'),
  ...PAGING,
};

export const entryRoutes: Route[] = [
  route({
    method: 'GET',
    path: '/api/devices/:id/flows',
    summary: 'The flows in config or on the switch, by table and falling priority, with counters and install status.',
    query: { table: TABLE, ...FILTERS },
    reply: 'FlowPage',
    async handle(call) {
      const { listed, ...page } = await listEntries(call, call.params.id, 'flow', call.query);
      return { ...page, entries: listed.map(describeListedFlow) };
    },
  }),
  ...(['group', 'meter'] as const).map((kind) =>
    route({
      method: 'GET',
      path: `/api/devices/:id/${kind}s`,
      summary: `The ${kind}s in config or on the switch, with counters and install status.`,
      query: FILTERS,
      reply: 'EntryPage',
      async handle(call) {
        const { listed, ...page } = await listEntries(call, call.params.id, kind, call.query);
        return { ...page, entries: listed.map(({ entry }) => entry) };
      },
    }),
  ),
];
