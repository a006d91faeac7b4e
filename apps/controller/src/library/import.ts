import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Application } from '@weir/engine';
import { withPlaces } from '@weir/engine/application';
import { didYouMean, nearestName } from '@weir/model/text';
import { applicationModules } from './hooks.ts';

const KEYS = ['name', 'scope', 'settings', 'intercepts', 'cookies', 'start', 'stop'];
const SCOPES = ['worker', 'network'];
const CHECK_MS = 5000;

/** The default export of a user's module, checked. Call `prepareApplicationImports` first. */
export async function importApplication(file: string): Promise<Application<unknown>> {
  const module = await import(pathToFileURL(file).href).catch((error: Error) => {
    throw new Error(`--app: cannot load ${file}: ${describeLoadError(error)}`, { cause: error });
  });
  const application: Partial<Application<unknown>> | undefined = module.default;
  if (typeof application?.name !== 'string' || typeof application.start !== 'function') {
    throw new Error(`--app: the default export of ${file} must be an object with a name and a start(app) function`);
  }
  const { scope = 'worker' } = application;
  if (!SCOPES.includes(scope)) {
    throw new Error(
      `--app: ${file}: scope must be worker or network, not ${scope}${didYouMean(String(scope), SCOPES)}`,
    );
  }
  // An application may keep properties of its own, but a misspelt `scope` would quietly split it among the workers.
  for (const [key, value] of Object.entries(application)) {
    const isSlip = key !== 'scope' && value === 'network' && nearestName(key, KEYS) === 'scope';
    if (isSlip) throw new Error(`--app: ${file}: ${key} means nothing; did you mean "scope"?`);
  }
  return application as Application<unknown>;
}

function describeLoadError(error: Error): string {
  const description = withPlaces(error);
  if (!(error instanceof SyntaxError) || description !== error.message) return description;
  const place = applicationModules()
    .map(placeOfSyntaxError)
    .find((found) => found !== undefined);
  return place === undefined ? description : `${description} (at ${place})`;
}

/** Node tells where V8 found a syntax error only when it prints the error itself, so it is asked to check the file. */
function placeOfSyntaxError(url: string): string | undefined {
  const file = fileURLToPath(url);
  const source = readFileSync(file, 'utf8');
  try {
    const input = /\.m?ts$/.test(file) ? process.getBuiltinModule('node:module').stripTypeScriptTypes(source) : source;
    const options = { input, encoding: 'utf8', timeout: CHECK_MS } as const;
    const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--check'], options);
    const line = /^\[stdin\]:(\d+)/m.exec(stderr)?.[1];
    return line && `${file}:${line}`;
  } catch {
    return undefined;
  }
}
