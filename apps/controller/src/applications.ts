import { pathToFileURL } from 'node:url';
import { hostTracker, l2switch, tableMiss, topology } from '@weir/applications';
import type { Application } from '@weir/engine';
import { prepareApplicationImports } from './library/hooks.ts';
import type { BUILT_IN_APPLICATIONS, Settings } from './settings/table.ts';

export type ApplicationSettings = Pick<Settings, 'app' | 'lldp' | 'lldp-interval' | 'lldp-link-lifetime'>;

const BUILT_IN = new Map<string, () => Application>(
  Object.entries({ l2switch, 'table-miss': tableMiss, 'host-tracker': hostTracker } satisfies Record<
    (typeof BUILT_IN_APPLICATIONS)[number],
    unknown
  >),
);

/** This worker's own copies of the applications, in the order given, after link discovery. */
export async function loadApplications(settings: ApplicationSettings): Promise<Application[]> {
  const names = [...new Set(settings.app)];
  const files = names.filter((name) => !BUILT_IN.has(name));
  if (files.length > 0) prepareApplicationImports(files);
  const discovery = { intervalMs: settings['lldp-interval'], linkLifetimeMs: settings['lldp-link-lifetime'] };
  const applications = settings.lldp ? [topology(discovery)] : [];
  for (const name of names) applications.push(BUILT_IN.get(name)?.() ?? (await importApplication(name)));
  return applications;
}

async function importApplication(file: string): Promise<Application> {
  const module = await import(pathToFileURL(file).href).catch((error: Error) => {
    throw new Error(`--app: cannot load ${file}: ${error?.message ?? error}`, { cause: error });
  });
  const application: Partial<Application> | undefined = module.default;
  if (typeof application?.name !== 'string' || typeof application.start !== 'function') {
    throw new Error(`--app: the default export of ${file} must be an object with a name and a start(app) function`);
  }
  return application as Application;
}
