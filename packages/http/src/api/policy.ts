import { type CookieRange, SHARED_VALUES } from '@weir/engine/control';
import { parseBody, quote, RestconfError } from '@weir/model';
import { type Route, route } from './route.ts';
import type { Api } from './types.ts';

const PATH = '/api/devices/:id/policy';

/** Every thread of every member holds a copy of each policy. */
const MAX_COOKIE_RANGES = 256;

function invalid(path: PropertyKey[], problem: string): RestconfError {
  return new RestconfError('invalid-value', `${['policy', ...path].join('.')}: ${problem}`);
}

function readRange(range: { from: string | number; to: string | number }, index: number): CookieRange {
  const [from, to] = (['from', 'to'] as const).map((end) => {
    const digits = String(range[end]).trim();
    if (/^(\d{1,20}|0x[\da-f]{1,16})$/i.test(digits) && BigInt(digits) < 2n ** 64n) return BigInt(digits);
    throw invalid(['exemptCookies', index, end], `expected a 64-bit number, got ${quote(range[end])}`);
  });
  if (from > to) throw invalid(['exemptCookies', index], '`from` is greater than `to`');
  return { from: String(from), to: String(to) };
}

async function readPolicy(tree: unknown): Promise<Api<'Policy'>> {
  // Loaded on first use, to keep zod out of the start-up time.
  const { SCHEMAS } = await import('./schemas.ts');
  const { data, error } = SCHEMAS.Policy.safeParse(tree);
  if (error) throw invalid(error.issues[0].path, error.issues[0].message);
  if ((data.exemptCookies?.length ?? 0) > MAX_COOKIE_RANGES) {
    throw invalid(['exemptCookies'], `at most ${MAX_COOKIE_RANGES} ranges are allowed`);
  }
  return { ...data, exemptCookies: data.exemptCookies?.map(readRange) };
}

export const policyRoutes: Route[] = [
  route({
    method: 'GET',
    path: PATH,
    summary: "Where a device's synchronizer policy differs from the controller's settings.",
    reply: 'Policy',
    async handle({ services, params }) {
      return JSON.parse(services.datastore.values.get(SHARED_VALUES.syncPolicy(params.id)) ?? '{}');
    },
  }),
  route({
    method: 'PUT',
    path: PATH,
    summary: "Set a device's own policy. What it leaves out follows the controller's settings.",
    body: 'Policy',
    reply: 'Policy',
    async handle({ services, params, request }) {
      const tree = await parseBody(request.body as Buffer | undefined, request.headers['content-type']);
      const policy = await readPolicy(tree);
      await services.datastore.values.set(SHARED_VALUES.syncPolicy(params.id), JSON.stringify(policy));
      return policy;
    },
  }),
  route({
    method: 'DELETE',
    path: PATH,
    summary: "Return a device to the controller's policy.",
    reply: 'none',
    handle: ({ services, params }) => services.datastore.values.set(SHARED_VALUES.syncPolicy(params.id), null),
  }),
];
