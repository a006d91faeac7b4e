import type { ConfigTree, Datastore } from '@weir/datastore';

function overriding<T extends object>(original: T, members: Partial<T>): T {
  return new Proxy(original, {
    get(target, name) {
      if (Object.hasOwn(members, name)) return Reflect.get(members, name);
      const value = Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

/** The same datastore, with another way to commit. */
export function withCommit(datastore: Datastore, commit: ConfigTree['commit']): Datastore {
  return overriding(datastore, { config: overriding(datastore.config, { commit }) });
}
