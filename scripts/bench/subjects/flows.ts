import type { HttpReply } from '@weir/testkit';

export const NODES = '/rests/data/opendaylight-inventory:nodes';

/** A flow in OpenDaylight's model that routes one address, a different one for each index. */
export function routeFlow(index: number, port = 1 + (index % 4)): Record<string, unknown> {
  const address = `10.${(index >> 16) & 255}.${(index >> 8) & 255}.${index & 255}/32`;
  const action = [{ order: 0, 'output-action': { 'output-node-connector': String(port) } }];
  return {
    table_id: 0,
    priority: 100,
    match: { 'ethernet-match': { 'ethernet-type': { type: 0x0800 } }, 'ipv4-destination': address },
    instructions: { instruction: [{ order: 0, 'apply-actions': { action } }] },
  };
}

export function expectSuccess({ status, text }: HttpReply): void {
  if (status >= 300) throw new Error(`Weir answered ${status}: ${text.slice(0, 500)}`);
}
