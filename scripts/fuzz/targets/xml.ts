import { bodyTarget } from '../restconf.ts';

export default bodyTarget('xml', [
  ...[
    '<a>',
    '</a>',
    '<match/>',
    '<id>1</id>',
    '&amp;',
    '&#0;',
    '&e;',
    '<![CDATA[',
    ']]>',
    '<!--',
    '-->',
    ' xmlns:p=""',
  ],
  ...['<!DOCTYPE a [<!ENTITY e "e">]>', '<?xml version="1.0" encoding="latin1"?>'],
]);
