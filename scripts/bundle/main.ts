import { chmod, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { bundleCode } from './code.ts';
import { bundleTypes } from './types.ts';
import { ROOT } from './workspace.ts';

const DIST = join(ROOT, 'dist');

await rm(DIST, { recursive: true, force: true });
await bundleCode(DIST);
bundleTypes(DIST);
await chmod(join(DIST, 'weir.js'), 0o755);
