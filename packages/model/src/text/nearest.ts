export { didYouMean, nearestName } from '@weir/openflow/nearest';
