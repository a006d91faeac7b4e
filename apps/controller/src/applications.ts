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

/**
 * This worker's own copies of the applications, in the order given, after link discovery. A file that has a stand-in
 * is not imported.
 */
export async function loadApplications(
  settings: ApplicationSettings,
  standIns: ReadonlyMap<string, Application<unknown>>,
): Promise<Application<unknown>[]> {
  const names = [...new Set(settings.app)];
  prepareApplicationImports(names.filter((name) => !BUILT_IN.has(name) && !standIns.has(name)));
  const discovery = { intervalMs: settings['lldp-interval'], linkLifetimeMs: settings['lldp-link-lifetime'] };
  const applications: Application<unknown>[] = settings.lldp ? [topology(discovery)] : [];
  for (const name of names) {
    const known = BUILT_IN.get(name)?.() ?? standIns.get(name);
    applications.push(known ?? (await (await import('./library/import.ts')).importApplication(name)));
  }
  return applications;
}
