import { applyActions, encodeBody, type Flow, flow, flowMod, match, type Version } from '../../src/index.ts';
import { ACTIONS_ON_10, ACTIONS_ON_13, ACTIONS_ON_BOTH, TCP } from './actions.ts';
import { MATCHES_ON_13, MATCHES_ON_BOTH } from './matches.ts';
import { MESSAGES } from './messages.ts';

export { FRAMES } from './frames.ts';

export const VERSIONS: readonly Version[] = [1, 4];

/** A flow for each sample match and action list, with text that Open vSwitch prints for it. */
export function sampleFlows(version: Version): [flow: Flow, printed: string][] {
  const matches = [...MATCHES_ON_BOTH, ...(version === 4 ? MATCHES_ON_13 : [])];
  const actions = [...ACTIONS_ON_BOTH, ...(version === 4 ? ACTIONS_ON_13 : ACTIONS_ON_10)];
  return [
    ...matches.map(([fields, printed]): [Flow, string] => [flow({ match: fields }), `ADD ${printed} actions=drop`]),
    ...actions.map(([list, printed, spec = TCP]): [Flow, string] => [
      flow({ match: match(spec), instructions: [applyActions(...list)] }),
      ` actions=${printed}`,
    ]),
  ];
}

/** Every sample, encoded. */
export function sampleBytes(): Uint8Array[] {
  return VERSIONS.flatMap((version) => {
    const bodies = [
      ...MESSAGES[version].map(([body]) => body),
      ...sampleFlows(version).map(([entry]) => flowMod('add', entry)),
    ];
    return bodies.map((body, xid) => encodeBody(body, version, xid));
  });
}
export { RandomNotation, REFERENCED, TLV_MAP } from './notation.ts';
