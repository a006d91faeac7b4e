import { DeviceError, type EntryStatus } from '@weir/engine/control';
import { configCompiler } from '@weir/model/compile';
import type { Version } from '@weir/openflow';
import { type Rule, ruleOf } from '@weir/pipeline';
import type { Services } from '../../common/services.ts';
import { ASSUMED_VERSION } from '../entries/notation.ts';

/** How many entries in each state are looked at on one switch. */
const MAX_UNSENT = 1000;

/** A flow that config holds and the switch does not. */
export interface UnsentFlow {
  rule: Rule;
  status: EntryStatus;
}

/** A flow that the switch's version cannot express still says which packets it was meant for. */
function rulesOf(document: string, { table, id }: EntryStatus, version: Version): Rule[] {
  for (const attempt of new Set([version, ASSUMED_VERSION])) {
    try {
      return configCompiler.flow(document, table, attempt).map((flow) => ruleOf(id, flow, attempt));
    } catch {}
  }
  return [];
}

export async function unsentFlows(services: Services, node: string, version: Version): Promise<UnsentFlow[]> {
  const states = ['failed', 'pending', 'expired'] as const;
  const pages = await Promise.all(
    states.map((state) =>
      services
        .device(node)
        .status({ kind: 'flow', state, limit: MAX_UNSENT })
        .catch((error) => (error instanceof DeviceError ? { entries: [] } : Promise.reject(error))),
    ),
  );
  const flows = pages
    .flatMap(({ entries }) => entries)
    .map(async (status) => {
      const document = await services.datastore.config.get({ node, kind: 'flow', table: status.table, id: status.id });
      return document === undefined ? [] : rulesOf(document, status, version).map((rule) => ({ rule, status }));
    });
  return (await Promise.all(flows)).flat();
}

/** Follows a flow's name. */
export function unsentPhrase({ status: { state, reason } }: UnsentFlow): string {
  const how = { failed: 'failed to install', pending: 'is still pending', expired: 'has expired', installed: '' }[
    state
  ];
  return `would have matched, but ${how}${reason && state !== 'expired' ? ` (${reason.replace(/\.$/, '')})` : ''}`;
}
