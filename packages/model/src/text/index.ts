export { decodeText, TextEncodingError, toUtf8 } from './decode.ts';
export { didYouMean, nearestName } from './nearest.ts';
