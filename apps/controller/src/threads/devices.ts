import { flushCompileCache } from 'node:module';
import { runWorker, type WorkerTask } from '@weir/engine/worker';
import { configCompiler } from '@weir/model/compile';
import { type ApplicationSettings, loadApplications } from '../applications.ts';
import { releaseStartupMemory } from '../heap.ts';
import { createLog, type LogSettings } from '../log.ts';

export type WorkerExtra = ApplicationSettings & LogSettings;

/** The task that each of the engine's workers runs for as long as it lives. */
export default async function serveDevices(task: WorkerTask<WorkerExtra>): Promise<void> {
  const log = createLog(task.extra, { worker: task.index });
  await runWorker(task, {
    log,
    compiler: configCompiler,
    async loadApplications(standIns) {
      const applications = await loadApplications(task.extra, standIns);
      if (task.index === 0) flushCompileCache();
      releaseStartupMemory();
      return applications;
    },
  });
}
