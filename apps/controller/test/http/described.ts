import { z } from 'zod';

/** A client that fails on any reply that the controller's own OpenAPI document does not describe. */
export async function describedClient(weir) {
  const text = (await weir.get('/api/openapi.json')).text.replaceAll('#/components/schemas/', '#/$defs/');
  const { paths, components } = JSON.parse(text);
  const templateOf = (path) =>
    Object.keys(paths).find((template) => new RegExp(`^${template.replace(/{\w+}/g, '[^/]+')}(\\?|$)`).test(path));

  return async (method, path, body) => {
    const { status, json } = await weir.request(method, path, body);
    const { responses } = paths[templateOf(path)][method.toLowerCase()];
    const { content } = responses[status] ?? responses.default;
    if (content) z.fromJSONSchema({ ...content['application/json'].schema, $defs: components.schemas }).parse(json);
    return { status, json };
  };
}

export const outputTo = (port) => [{ order: 0, 'output-action': { 'output-node-connector': String(port) } }];

export function flowFrom(id, port, extra = {}) {
  const instructions = { instruction: [{ order: 0, 'apply-actions': { action: outputTo(4) } }] };
  return { id, table_id: 0, priority: 100, match: { 'in-port': String(port) }, instructions, ...extra };
}
