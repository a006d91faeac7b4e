export { didYouMean, nearestName } from '@weir/openflow/nearest';
export { datapathLiteral } from './datapath-id.ts';
export { decodeText, TextEncodingError, toUtf8 } from './decode.ts';
