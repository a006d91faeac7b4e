import { bodyTarget } from '../restconf.ts';

export default bodyTarget('json', [
  '{',
  '}',
  '[',
  ']',
  '"',
  ':',
  ',',
  'null',
  '[null]',
  '{}',
  '1e400',
  '\\u0000',
  '\\ud800',
  '\\"',
]);
