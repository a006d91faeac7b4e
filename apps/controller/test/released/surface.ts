import { join } from 'node:path';
import { runOk, startWeir } from '@weir/testkit';

/** The modules behind `weir` and `weir/testkit`, from a checkout's root. */
export async function entryPoints(checkout) {
  const { default: manifest } = await import(join(checkout, 'package.json'), { with: { type: 'json' } });
  const source = (entry) => join(checkout, manifest.exports[entry].types[0]);
  return { weir: source('.'), 'weir/testkit': source('./testkit') };
}

async function values(checkout) {
  const lines = [];
  for (const [name, file] of Object.entries(await entryPoints(checkout))) {
    for (const [key, value] of Object.entries(await import(file))) {
      lines.push(`${name} ${key}`);
      const members = typeof value === 'function' ? Object.getOwnPropertyNames(value.prototype ?? {}) : [];
      for (const member of members) if (member !== 'constructor') lines.push(`${name} ${key}.${member}`);
    }
  }
  return lines;
}

async function settings(checkout) {
  const { SETTINGS } = await import(join(checkout, 'apps/controller/src/settings/table.ts'));
  // The default number of workers depends on the machine.
  return Object.entries(SETTINGS).map(([name, { fallback = '' }]) =>
    name === 'workers' ? name : `${name}=${fallback}`,
  );
}

async function commands(checkout, names) {
  const lines = [];
  for (const name of ['', ...names]) {
    const help = await runOk(process.execPath, [join(checkout, 'apps/controller'), ...(name ? [name] : []), '--help']);
    const command = /^Usage: (weir(?: [a-z-]+)?)/m.exec(help)[1];
    lines.push(
      command,
      ...Array.from(help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm), ([, flag]) => `${command} ${flag}`),
    );
  }
  return lines;
}

async function api(checkout) {
  const weir = await startWeir({ workers: 1, command: [process.execPath, join(checkout, 'apps/controller')] });
  const { paths, components } = await weir.json('/api/openapi.json');
  await weir.stop();
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [] }]) => {
      const route = `${method.toUpperCase()} ${path}`;
      return [route, ...parameters.filter((each) => each.in === 'query').map(({ name }) => `${route}?${name}`)];
    }),
  );
  const fields = Object.entries(components.schemas).flatMap(([schema, { properties = {} }]) =>
    Object.keys(properties).map((field) => `${schema}.${field}`),
  );
  return [...routes, ...fields];
}

/** What a checkout offers to programs, one line for each thing. Commands are asked for by name. */
export async function surfaceOf(checkout, commandNames) {
  return {
    values: await values(checkout),
    settings: await settings(checkout),
    commands: await commands(checkout, commandNames),
    api: await api(checkout),
  };
}
