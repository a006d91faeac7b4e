import { type Data, flowList, groupList, meterList, parseBody, RestconfError, validate } from '@weir/model';
import { flowConfig, groupConfig, meterConfig } from '@weir/model/compile';
import { formatFlow, formatGroup, formatMeter, parseFlow, parseGroup, parseMeter, type Version } from '@weir/openflow';
import { derivedId } from '../entries/flow-ids.ts';
import { ASSUMED_VERSION, notationOf } from '../entries/notation.ts';
import { type Route, route } from '../route.ts';
import { parsing } from '../trace/packet-text.ts';
import type { Api } from '../types.ts';

type Kind = Api<'TranslationRequest'>['kind'];

const LISTS = { flow: flowList, group: groupList, meter: meterList };

function fromText(
  kind: Kind,
  text: string,
  options: { version: Version; ports: Map<string, number> },
): Api<'Translation'> {
  if (kind === 'flow') {
    const flow = parseFlow(text, options);
    return { text: formatFlow(flow), config: flowConfig(flow, options.version), id: derivedId(flow) };
  }
  if (kind === 'group') {
    const group = parseGroup(text, options);
    return { text: formatGroup(group), config: groupConfig(group) };
  }
  const meter = parseMeter(text);
  return { text: formatMeter(meter), config: meterConfig(meter) };
}

function fromConfig(kind: Kind, given: Data, version: Version): Api<'Translation'> {
  // A flow's notation does not depend on its id, so it need not have one yet.
  const [config] = validate(
    LISTS[kind],
    kind === 'flow' ? { ...given, id: given.id || 'new' } : given,
    `/${kind}`,
  ) as Data[];
  const { text, problem } = notationOf(
    { kind, table: Number(config.table_id ?? 0), document: JSON.stringify(config) },
    version,
  );
  if (problem) throw new RestconfError('invalid-value', problem);
  return { text, config: given };
}

export const translateRoute: Route = route({
  method: 'POST',
  path: '/api/devices/:id/translate',
  summary:
    "One flow, group or meter both in ovs-ofctl notation and in OpenDaylight's JSON, given either. Nothing changes.",
  body: 'TranslationRequest',
  reply: 'Translation',
  access: 'read',
  async handle({ services, request, params }) {
    // Loaded on first use, to keep zod out of the start-up time.
    const { CONSOLE_SCHEMAS } = await import('../console-schemas.ts');
    const { data } = CONSOLE_SCHEMAS.TranslationRequest.safeParse(
      await parseBody(request.body as Buffer | undefined, request.headers['content-type']),
    );
    if (!data || (data.text === undefined) === (data.config === undefined)) {
      throw new RestconfError(
        'invalid-value',
        'the body must hold `kind` (flow, group or meter), and either `text` or `config`',
      );
    }
    const { kind, text = '', config } = data;
    const snapshot = await services.inventory.device(params.id, { flows: false });
    const version = snapshot?.device.version ?? ASSUMED_VERSION;
    return config
      ? fromConfig(kind, config as Data, version)
      : parsing(snapshot, (ports) => fromText(kind, text, { version, ports }));
  },
});
