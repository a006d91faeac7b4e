import { parseWantedState } from '@weir/http/wanted-state';
import t from 'tap';
import { MAX_DOCUMENT_BYTES, negotiate, parseBody, renderError } from '../src/index.ts';
import { MAX_PLAIN_BYTES } from '../src/read/body.ts';
import { MAX_MEMBERS, MAX_NESTING, MAX_TOKEN_LENGTH } from '../src/read/sink.ts';
import { MAX_ID_LENGTH, MAX_TEXT_LENGTH } from '../src/schema/leaves.ts';

const bytes = (body) =>
  body instanceof Buffer ? body : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
const entries = async (body, type) => (await parseWantedState(bytes(body), type, 'openflow:1')).get('openflow:1');
const stored = async (body, type) => (await entries(body, type)).at(-1).document;
const json = (members) => `{"flow":[{"id":"1","table_id":0,${members}}]}`;
const xml = (members) =>
  `<flow xmlns="urn:opendaylight:flow:inventory"><id>1</id><table_id>0</table_id>${members}</flow>`;

t.test('the stored document is plain JSON, however the flow was spelt', async (t) => {
  const document =
    '{"id":"1","table_id":0,"priority":16,"cookie":"18446744073709551615","strict":true,"match":{"in-port":"2"}}';
  const clean = json('"priority":16,"cookie":18446744073709551615,"strict":true,"match":{"in-port":"2"}');
  const inXml = xml(
    '\r\n<priority>\r\n 0x10\r\n</priority><!-- c --><cookie><![CDATA[18446744073709551615]]></cookie><strict>true</strict><match><in-port>2</in-port></match>',
  );
  for (const [body, type] of [
    [clean, 'application/yang-data+json'],
    [clean, 'application/x-www-form-urlencoded'],
    [clean, undefined],
    [Buffer.from(`\ufeff${clean}\r\n`, 'utf16le'), 'application/json; charset=utf-8'],
    [json('"priority":[" 020 "],"cookie":"0xFFFFFFFFFFFFFFFF","strict":"True","match":{"in-port":2}')],
    [json('"priority":0x10,"cookie":0xffffffffffffffff,"flow-node-inventory:strict":true,"match":{"in-port":" 2 "}')],
    [
      `# a flow\n/* {"flow": 1} */ {flow: {'id': '1', // it's "the first"\r\n "table_id" /**/ : 0, 'priority': 16.0, # "priority": 2,
        "cookie": 18446744073709551615, 'strict': True, "match": {'in-\\u0070ort': 2}}} // the end`,
    ],
    [inXml, 'text/xml'],
    [`\n<?xml version="1.0"?>${inXml}`, 'application/json'],
    [inXml.replace(/<(\/?)(?=\w)/g, '<$1f:').replace('xmlns', 'xmlns:f')],
  ]) {
    t.equal(await stored(body, type), document);
  }
  t.match(
    await stored(json('"flow-name":"a\\" 12345678901234567890"')),
    '"a\\" 12345678901234567890"',
    'digits in text are left alone',
  );
});

t.test('an invalid body names the leaf and what was expected', async (t) => {
  const action = (members) =>
    json(`"instructions":{"instruction":[{"order":0,"apply-actions":{"action":[${members}]}}]}`);
  for (const [body, tag, path, message] of [
    [json('"priority":65536'), 'invalid-value', "flow[id='1']/priority", 'from 0 to 65535, but got 65536'],
    [json('"priority":1.5'), 'invalid-value', '/priority', 'an integer'],
    [json('"priority":"08"'), 'invalid-value', '/priority', 'octal'],
    [json('"priority":null'), 'invalid-value', '/priority', 'got null'],
    [json('"cookie":18446744073709551616'), 'invalid-value', '/cookie', '18446744073709551615'],
    [json('"cookie":1e19'), 'invalid-value', '/cookie', 'an integer'],
    [json('"flags":"SEND_FLOW_REM CHECK_OVERLAB"'), 'invalid-value', '/flags', 'did you mean "CHECK_OVERLAP"'],
    [json('"flow-name":"a\\u0000"'), 'invalid-value', '/flow-name', 'control characters'],
    [json('"match":{"ipv4-source":"10.0.0.1"}'), 'invalid-value', '/match/ipv4-source', 'write 10.0.0.1/32'],
    [
      json('"match":{"ipv4-destinaton":""}'),
      'unknown-element',
      '/match/ipv4-destinaton',
      'did you mean "ipv4-destination"',
    ],
    [
      json('"match":{"in-port":"1","tcp-source-port":1,"udp-source-port":1}'),
      'bad-element',
      '/udp-source-port',
      'beside "tcp-source-port"',
    ],
    [json('"__proto__":{"priority":1}'), 'unknown-element', '/__proto__', 'not in the model'],
    [json('"priority":1,"x:priority":2'), 'bad-element', '/priority', 'twice'],
    [json('"priority":[1,2]'), 'invalid-value', '/priority', 'got several values'],
    [json('"match":[{}]'), 'invalid-value', '/match', 'expected one object, but got a list'],
    [json('"flow-name":{}'), 'invalid-value', '/flow-name', 'got an object'],
    [action('[]'), 'invalid-value', '/action[1]', 'got a list'],
    [
      action('{"order":0,"nx-reg-load":{"dst":{"of-in-port":[null,null]}}}'),
      'invalid-value',
      '/of-in-port',
      'no value',
    ],
    [action('{"order":0,"nx-reg-load":{"dst":{"of-in-port":[]}}}'), 'invalid-value', '/of-in-port', 'no value'],
    ['{"flow":[{"id":1},\n{"priority":-1,"id":2}]}', 'invalid-value', '/flow[2]/priority', 'got -1 (line 2)'],
    [action('{"drop-action":{}}'), 'missing-element', '/action[1]/order', 'required'],
    [action('{"order":1},{"order":"0x1"}'), 'bad-element', "/action[order='1']", 'the same "order"'],
    [xml('<priority>1</priority><priority>2</priority>'), 'bad-element', '/priority', 'twice'],
    [xml('<constructor/>'), 'unknown-element', '/constructor', 'not in the model'],
  ]) {
    const error = await entries(body).catch((error) => error);
    t.match(error, { status: 400, tag, message });
    t.ok(error.path.endsWith(path), error.path);
  }
});

t.test('what is no data at all is refused with the cause', async (t) => {
  for (const [body, message, type] of [
    ['{"flow":[}', 'not valid JSON: expected a value, but got "}" after'],
    ['{"id":01-not/json!}', '"01-not" is not a number'],
    ['{"id":0x1/json!}', 'expected "," or "}", but got "/"'],
    ['{"id":None}', '"None" is not a number, so it needs quotes'],
    ['{"a":1,\n}', "line 2: the body is not valid JSON: expected a member's name"],
    ['{"a":1}}', 'expected the end of the body'],
    ['{"a":1', 'the body ends'],
    ['{"a":"b', 'ends within a string'],
    ['{"a":"b,\n"c":1}', 'line 1: the body is not valid JSON: a string holds a line break'],
    ['{"a":"C:\\dir"}', 'unknown escape'],
    ['{"a":1} /* b', 'never closed'],
    ['{\u201ca\u201d:1}', 'U+201C'],
    ['[{}]', 'not a list'],
    [json('"priority":1,\n"priority":2'), 'line 2: "priority" is given twice'],
    ['<flow>\n<id></flow>', 'line 2: the body is not valid XML'],
    ['<!DOCTYPE flow [<!ENTITY e "1">]><flow><id>&e;</id></flow>', 'document types'],
    ['<flow><id>&e;</id></flow>', 'undefined entity'],
    ['<flow>text<id>1</id></flow>', 'both elements and the text'],
    ['<flow><__proto__/></flow>', 'not in the model'],
    ['<flow xmlns="urn:opendaylight:flow:inventroy"/>', 'did you mean "urn:opendaylight:flow:inventory"'],
    ['flow.json', '--data-binary @FILE'],
    ['{}', '"image/png" is not supported', 'image/png'],
  ]) {
    await t.rejects(parseBody(bytes(body), type), { name: 'RestconfError', message });
  }
});

t.test("a user's text stays text in an XML error", async (t) => {
  const error = await entries({ flow: [{ id: '</error-path>&', '<b>\u0001': 1 }] }).catch((error) => error);
  const { errors } = await parseBody(bytes(renderError(error, 'xml')));
  t.match(errors.error['error-message'], "[id='</error-path>&']/<b>\ufffd");
});

t.test('limits hold just below and refuse just above', async (t) => {
  const names = (count) => Array.from({ length: count }, (_, index) => `m${index}`);
  const padded = (size) => {
    const flow = { id: '1', table_id: 0, instructions: { instruction: [] } };
    for (let order = 0; order < 260; order++)
      flow.instructions.instruction.push({ order, 'weir:unmodelled': 'x'.repeat(3990) });
    flow['flow-name'] = '';
    return { flow: { ...flow, 'flow-name': 'x'.repeat(size - JSON.stringify(flow).length) } };
  };
  for (const [limit, read, refusal] of [
    [MAX_NESTING, (n) => parseBody(bytes(`{"a":${'['.repeat(n - 1)}${']'.repeat(n - 1)}}`)), 'nests deeper'],
    [MAX_NESTING, (n) => parseBody(bytes('<a>'.repeat(n) + '</a>'.repeat(n))), 'nests deeper'],
    [MAX_MEMBERS, (n) => parseBody(bytes(Object.fromEntries(names(n).map((name) => [name, 0])))), 'over 64'],
    [MAX_MEMBERS, (n) => parseBody(bytes(`<a><${names(n).join('/><')}/></a>`)), 'over 64'],
    [MAX_MEMBERS, (n) => parseBody(bytes(`<a ${names(n).join('="" ')}=""/>`)), 'over 64 attributes'],
    [MAX_PLAIN_BYTES, (n) => parseBody(bytes('{}'.padEnd(n))), '262144 bytes'],
    [MAX_TOKEN_LENGTH, (n) => entries(json(`"priority":"${'1'.padEnd(n)}"`)), 'longer than 1048576'],
    [MAX_TOKEN_LENGTH, (n) => entries(xml('<match/>'.padStart(n))), 'longer than 1048576'],
    [MAX_ID_LENGTH, (n) => entries({ flow: { id: 'x'.repeat(n), table_id: 0 } }), '512 characters'],
    [MAX_TEXT_LENGTH, (n) => entries(json(`"flow-name":"${'x'.repeat(n)}"`)), '4096 characters'],
    [MAX_DOCUMENT_BYTES, (n) => entries(padded(n)), '1048576 bytes'],
  ]) {
    await t.resolves(read(limit));
    await t.rejects(read(limit + 1), { message: refusal });
  }
});

t.test('a wanted state may start at any level', async (t) => {
  const flow = { id: 'a', table_id: 3 };
  const node = { id: 'openflow:1', 'flow-node-inventory:table': [{ id: 3, flow: [flow] }] };
  const expected = [
    { node: 'openflow:1', kind: 'node', table: 0, id: '', document: '{}' },
    { node: 'openflow:1', kind: 'table', table: 3, id: '', document: '{}' },
    { node: 'openflow:1', kind: 'flow', table: 3, id: 'a', document: JSON.stringify(flow) },
  ];
  const nodes = { 'opendaylight-inventory:nodes': { node: [node] } };
  for (const body of [{ 'ietf-restconf:data': nodes }, nodes, { node }, node, { table: { id: 3, flow } }, { flow }]) {
    t.strictSame(await entries(body), expected);
  }
  t.equal((await entries({ flow: [flow, { ...flow, table_id: 4 }] })).length, 5, 'ids repeat across tables');
  await t.rejects(entries({ flow: [flow, flow] }), /flow\[id='a'\]: an earlier entry/);
  t.strictSame(await entries({ data: { 'other:tree': { a: [{ b: 1 }] }, ...nodes } }), expected);
  await t.rejects(entries({ data: { 'x:nodse': {} } }), /not "nodse"; did you mean "nodes"/);
  await t.rejects(entries({ node: { id: 'openflow:2' } }), /describes "openflow:2", not "openflow:1"/);
  await t.rejects(entries({ flow: { id: 'a' } }), /needs a "table_id"/);
  await t.rejects(parseWantedState(bytes({ flow })), /must begin with "nodes" or "node"/);
});

t.test('the reply format follows Accept, then the request', async (t) => {
  for (const [accept, type, mediaType] of [
    [undefined, undefined, 'application/yang-data+json'],
    ['*/*', 'application/xml', 'application/xml'],
    ['*/*, application/json', 'application/xml', 'application/json'],
    ['application/json;q=0.5, application/yang-data+xml', undefined, 'application/yang-data+xml'],
    ['text/json, text/html, application/xml, */*', undefined, 'application/xml'],
    ['application/json;q=0, text/html', undefined, undefined],
  ]) {
    t.equal(negotiate(accept, type)?.mediaType, mediaType);
  }
});
