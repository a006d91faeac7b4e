import { z } from 'zod';

const Application = z.strictObject({
  name: z.string(),
  scope: z.enum(['worker', 'network']),
  cookies: z.array(z.string()).describe('In decimal: its own cookie, then those that it declares.'),
  member: z.string().nullable().describe('The member that is elected to run it, if it has network scope.'),
});

export const APPLICATION_SCHEMAS = { Application, ApplicationList: z.array(Application) };
