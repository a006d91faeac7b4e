export { Channel } from './channel.ts';
export type { Log } from './log.ts';
export { noteSpentBuffers } from './spent-buffers.ts';
export { startThread } from './start.ts';
export { inTime, within } from './within.ts';
