import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type ApplicationTask, runApplicationThread } from '@weir/engine/application';
import { releaseStartupMemory } from '../heap.ts';
import { prepareApplicationImports } from '../library/hooks.ts';
import { importApplication } from '../library/import.ts';
import { createLog, type LogSettings } from '../log.ts';

const task: ApplicationTask<LogSettings> = workerData;
prepareApplicationImports([task.file]);
runApplicationThread(parentPort as MessagePort, task, {
  log: createLog(task.extra),
  loadApplication: importApplication,
});
releaseStartupMemory();
