import type { z } from 'zod';
import type { SCHEMAS } from './schemas.ts';

export type SchemaName = keyof typeof SCHEMAS;

/** A request or reply body of /api, by its name in the OpenAPI document: `Api<'Device'>`. */
export type Api<Name extends SchemaName> = z.infer<(typeof SCHEMAS)[Name]>;
