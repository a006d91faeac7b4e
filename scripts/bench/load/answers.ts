import { errorBody, type Message, type MessageBody } from '@weir/openflow';
import type { SimulatedSwitch } from '@weir/testkit/switch';

/** What a switch with empty tables says to everything that is not part of the load. */
export function answer(model: SimulatedSwitch, request: Message): MessageBody | undefined {
  switch (request.type) {
    case 'echoRequest':
      return { type: 'echoReply', data: request.data };
    case 'featuresRequest':
      return { type: 'featuresReply', ...model.features() };
    case 'getConfigRequest':
      return { type: 'getConfigReply', ...model.config };
    case 'barrierRequest':
      return { type: 'barrierReply' };
    case 'roleRequest':
      return { ...request, type: 'roleReply', role: request.role === 'noChange' ? 'equal' : request.role };
    case 'multipartRequest':
      return request.kind === 'experimenter'
        ? errorBody(model.version, 'BAD_REQUEST', 'BAD_EXPERIMENTER')
        : model.statistics(request);
    case 'experimenter':
      return errorBody(model.version, 'BAD_REQUEST', 'BAD_EXPERIMENTER');
    default:
      return undefined;
  }
}
