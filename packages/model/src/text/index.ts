export { decodeText, TextEncodingError } from './decode.ts';
export { didYouMean, nearestName } from './nearest.ts';
