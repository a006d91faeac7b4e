/** A flow in OpenDaylight's JSON. The form reads and writes single leaves, so what it does not know stays as it is. */
export type Data = Record<string, unknown>;

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `path` is member names joined by slashes. */
export function read(data: Data, path: string): unknown {
  return path.split('/').reduce<unknown>((value, name) => (isData(value) ? value[name] : undefined), data);
}

/** Writing `undefined` removes the leaf, and the containers that it leaves empty. */
export function write(data: Data, path: string, value: unknown): void {
  const [name, ...rest] = path.split('/');
  if (rest.length > 0) {
    const child = isData(data[name]) ? data[name] : {};
    write(child, rest.join('/'), value);
    write(data, name, Object.keys(child).length > 0 ? child : undefined);
  } else if (value === undefined) delete data[name];
  else data[name] = value;
}

/** The entries of an ordered list, in their order. */
export function readList(data: Data, path: string): Data[] {
  const list = read(data, path);
  return Array.isArray(list) ? list.filter(isData).sort((a, b) => Number(a.order) - Number(b.order)) : [];
}

/** Stores a list, numbering its entries afresh. */
export function writeList(data: Data, path: string, entries: Data[]): void {
  for (const [order, entry] of entries.entries()) entry.order = order;
  write(data, path, entries.length > 0 ? entries : undefined);
}
