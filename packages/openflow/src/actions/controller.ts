import type { Action, ControllerAction } from '../model/actions.ts';
import { PORT, WHOLE_PACKET } from '../model/constants.ts';
import { commas, formatBytes, parseBytes, parseChoice, parseNumber } from '../text/scalars.ts';
import { noValue, readOptions, type Span } from '../text/span.ts';
import { empty, pad, rest, struct, u8, u16, u32 } from '../wire/layout.ts';
import { u32At } from '../wire/reader.ts';
import { variants } from '../wire/variants.ts';
import { type ActionRow, type Body, nicira } from './row.ts';

const REASONS = ['no_match', 'action', 'invalid_ttl', 'action_set', 'group', 'packet_out'];
const BY_ACTION = REASONS.indexOf('action');

type ControllerProperty =
  | { type: 'maxLength' | 'controllerId' | 'reason' | 'meterId'; value: number }
  | { type: 'userdata'; value: Uint8Array }
  | { type: 'pause' };

const short = struct({ value: u16, _: pad(2) });

const controllerProperty = variants<ControllerProperty>(
  'controller property',
  {
    maxLength: [0, short],
    controllerId: [1, short],
    reason: [2, struct({ value: u8 })],
    userdata: [3, struct({ value: rest })],
    pause: [4, empty],
    meterId: [5, struct({ value: u32 })],
  },
  { padding: 'none' },
);

const CONTROLLER_DEFAULTS = { maxLength: WHOLE_PACKET, controllerId: 0, reason: BY_ACTION };

/** The form with a list of properties. It decodes with `userdata`, if only an empty one, to be encoded alike. */
const extendedController: Body<'controller'> = {
  read(r, version) {
    const start = r.skip(6) + 6;
    const action = { ...CONTROLLER_DEFAULTS, userdata: new Uint8Array() };
    while (r.remaining > 0) {
      const property = u32At(r.source, r.offset) === 0 ? void r.skip(4) : controllerProperty.read(r, version);
      if (property) Object.assign(action, { [property.type]: 'value' in property ? property.value : true });
      r.skip((start - r.offset) & 3);
    }
    return action;
  },
  write(w, action, version, name) {
    const properties: ControllerProperty[] = [];
    for (const type of ['maxLength', 'controllerId', 'reason'] as const) {
      if (action[type] !== CONTROLLER_DEFAULTS[type]) properties.push({ type, value: action[type] });
    }
    if (action.userdata?.length) properties.push({ type: 'userdata', value: action.userdata });
    if (action.pause) properties.push({ type: 'pause' });
    if (action.meterId) properties.push({ type: 'meterId', value: action.meterId });
    w.zeros(6);
    const start = w.length;
    for (const property of properties) {
      controllerProperty.write(w, property, version, name);
      w.align(start);
    }
  },
};

/** The action in its simplest form, which may be a plain output. */
export function simplestController(action: ControllerAction): Action {
  const { maxLength, controllerId, reason, userdata, pause, meterId } = action;
  if (userdata?.length || pause || meterId) return action;
  if (controllerId === 0 && reason === BY_ACTION) return { type: 'output', port: PORT.CONTROLLER, maxLength };
  return { type: 'controller', maxLength, controllerId, reason };
}

function readController(argument: Span): Action {
  const action: ControllerAction = { type: 'controller', ...CONTROLLER_DEFAULTS };
  if (/^\d/.test(argument.text))
    return simplestController({ ...action, maxLength: parseNumber(argument, 16, 'max_len') });
  readOptions(argument, 'controller', {
    reason: (value) => (action.reason = parseChoice(value, REASONS, 'reason')),
    max_len: (value) => (action.maxLength = parseNumber(value, 16, 'max_len')),
    id: (value) => (action.controllerId = parseNumber(value, 16, 'id')),
    userdata: (value) => (action.userdata = parseBytes(value, 'userdata')),
    pause: (value) => (action.pause = noValue(value, 'pause')),
    meter_id: (value) => (action.meterId = parseNumber(value, 32, 'meter_id')),
  });
  return simplestController(action);
}

function printController({ reason, maxLength, controllerId, userdata, pause, meterId }: ControllerAction): string {
  const options = commas(
    reason !== BY_ACTION && `reason=${REASONS[reason] ?? reason}`,
    maxLength !== WHOLE_PACKET && `max_len=${maxLength}`,
    controllerId !== 0 && `id=${controllerId}`,
    userdata !== undefined && userdata.length > 0 && `userdata=${formatBytes(userdata)}`,
    pause && 'pause',
    Boolean(meterId) && `meter_id=${meterId}`,
  );
  return `controller(${options})`;
}

export const CONTROLLER_ROW: ActionRow<'controller'> = {
  wire: [
    {
      ...nicira<'controller'>(37, extendedController, ({ userdata, pause, meterId }) =>
        Boolean(userdata ?? pause ?? meterId),
      ),
      // There Open vSwitch aligns the properties with the message, not with the action, and refuses that form itself.
      paddedWronglyIn: 1,
    },
    nicira(20, struct({ maxLength: u16, controllerId: u16, reason: u8 })),
  ],
  print: printController,
  read: { controller: readController },
};
