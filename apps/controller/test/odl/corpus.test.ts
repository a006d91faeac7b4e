import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpusFolders, needs } from '@weir/testkit';
import t from 'tap';
import { flowUrl, gone, messageOf, nodeUrl, polled, startWithBridge, XML } from './harness.ts';

const skip = needs('ovs', 'corpus');

/** Documented as working, but they lack a prerequisite or use what Open vSwitch does not have. */
const REFUSED = {
  // dec-mpls-ttl without an MPLS match.
  'docs-flow-03': 'BAD_ACTION/MATCH_INCONSISTENT',
  // IPv4 addresses under the MPLS ether type.
  'docs-flow-04': 'BAD_MATCH/BAD_PREREQ',
  // dec-nw-ttl and dec-mpls-ttl on ARP packets.
  'docs-flow-09': 'BAD_ACTION/MATCH_INCONSISTENT',
  // dec-nw-ttl on MPLS packets.
  'docs-flow-11': 'BAD_ACTION/MATCH_INCONSISTENT',
  // dec-nw-ttl without an IP match.
  'docs-flow-13': 'BAD_ACTION/MATCH_INCONSISTENT',
  'docs-flow-14': 'BAD_ACTION/MATCH_INCONSISTENT',
  'docs-flow-18': 'BAD_ACTION/MATCH_INCONSISTENT',
  // Open vSwitch has no IPv6 extension header field.
  'docs-flow-20': 'BAD_MATCH/BAD_FIELD',
  // Output to ANY, which is no port.
  'docs-flow-29': 'BAD_ACTION/BAD_OUT_PORT',
};

function corpus(expectation, { kinds = /^(flow|group|meter)$/, version = /./ } = {}) {
  return corpusFolders()
    .flatMap((folder) => {
      const rows = readFileSync(join(folder, 'odl/index.tsv'), 'utf8').trim().split('\n').slice(1);
      return rows.map((row) => `${join(folder, 'odl')}/${row}`.split('\t'));
    })
    .filter((row) => kinds.test(row[1]) && version.test(row[2]) && expectation.test(row[3]))
    .map(([file, kind, , , note]) => {
      const text = readFileSync(file, 'utf8');
      const live = text.replace(/<!--.*?-->/gs, '').replace(/<(instructions|buckets)>.*<\/\1>/s, '');
      const [json] = file.endsWith('.json') ? Object.values(JSON.parse(text)).flat() : [];
      const leaf = (name) => json?.[name] ?? new RegExp(`<${name}>\\s*(.*?)\\s*<`).exec(live)?.[1];
      const url =
        kind === 'flow' ? flowUrl(leaf('id'), leaf('table_id')) : `${nodeUrl()}/${kind}=${leaf(`${kind}-id`)}`;
      return {
        file,
        kind,
        note,
        text,
        url,
        parent: url.slice(0, url.lastIndexOf('/')),
        name: /([\w-]+)\.\w+$/.exec(file)[1],
      };
    });
}

async function install(t, { weir, bridge }, { file, kind, name, text, url, parent }) {
  const before = await bridge[`${kind}s`]();
  const written = await weir.post(`${parent}?wait`, text);
  if (REFUSED[name]) {
    const { type, code } = written.json.devices[0].entries[0].error;
    t.equal(`${type}/${code}`, REFUSED[name], `${file} is stored, and refused by the switch`);
  } else if (t.equal(written.status, 200, `${file} is confirmed`, { reply: written.text })) {
    t.equal((await bridge[`${kind}s`]()).length, before.length + 1);
    await polled(weir, url);
  }
  return before;
}

async function installAndRemove(t, setup, sample) {
  const before = await install(t, setup, sample);
  t.equal((await setup.weir.delete(`${sample.url}?wait`)).status, 200);
  t.same(await setup.bridge[`${sample.kind}s`](), before);
  await gone(setup.weir, sample.url);
}

t.test('on OpenFlow 1.3', { skip }, async (t) => {
  const setup = await startWithBridge(t, { args: ['--stats-interval', '20'] });
  const { weir, bridge } = setup;

  t.test('each working body is installed, polled under its id, and removed', async (t) => {
    const groups = corpus(/^yes$/, { kinds: /^group$/ });
    for (const group of groups) await installAndRemove(t, setup, group);
    for (const group of new Map(groups.map((each) => [each.url, each])).values()) await install(t, setup, group);
    const meters = corpus(/^yes$/, { kinds: /^meter$/, version: /1.3/ });
    for (const meter of meters) await installAndRemove(t, setup, meter);
    await install(
      t,
      setup,
      meters.find(({ url }) => url.endsWith('meter=1')),
    );
    const flows = corpus(/^yes$/, { kinds: /^flow$/, version: /1.3/ });
    t.ok(flows.length > 75);
    for (const flow of flows) await installAndRemove(t, setup, flow);
  });

  t.test('the flows that are also sent as add-flow input work there', async (t) => {
    const node = `<node xmlns:inv="urn:opendaylight:inventory">/inv:nodes/inv:node[inv:id="openflow:1"]</node>`;
    for (const { file, text } of corpus(/^yes$/).filter(({ note }) => note.includes('add-flow input'))) {
      const input = text
        .replace(/<flow .*?>/, `<input xmlns="urn:opendaylight:flow:service">${node}`)
        .replace('</flow>', '</input>')
        .replace(/<id>.*?<\/id>/, '');
      t.equal((await weir.post('/rests/operations/sal-flow:add-flow', input)).status, 204, file);
      t.equal((await bridge.flows()).length, 1);
      await bridge.ofctl('del-flows');
    }
  });

  t.test('the RPC bodies add and remove their flows', async (t) => {
    const samples = corpus(/^yes$/, { kinds: /sal-flow:/ });
    for (const { file, text } of samples.filter(({ kind }) => kind.endsWith('add-flow'))) {
      t.equal((await weir.post('/rests/operations/sal-flow:add-flow', text)).status, 204, file);
      const { flow } = await polled(weir, `${nodeUrl()}/table=0`, (table) => table.flow);
      t.match(flow[0].id, /^#UF\$TABLE\*0-\d+$/);
      await bridge.ofctl('del-flows');
      await gone(weir, `${nodeUrl()}/table=0/flow`);
    }
    for (const { file, text } of samples.filter(({ kind }) => kind.endsWith('remove-flow'))) {
      await bridge.ofctl('add-flow', `priority=2,ip,nw_dst=${/10\.[\d./]+/.exec(text)},actions=drop`);
      t.equal((await weir.post('/rests/operations/sal-flow:remove-flow', text)).status, 204, file);
      t.same(await bridge.flows(), []);
    }
  });

  t.test('the other RPC bodies are answered', async (t) => {
    for (const { file, kind, text } of corpus(/^yes$/, { kinds: /^rpc (?!sal-(bulk-)?flow:)/ })) {
      // The guide's examples name a switch of their own.
      const reply = await weir.post(`/rests/operations/${kind.slice('rpc '.length)}`, text.replace(/\b\d{15}\b/g, '1'));
      // OpenDaylight sends this one to another switch, since Open vSwitch lets no controller set table features.
      if (kind.endsWith('update-table')) t.match(reply.text, 'the switch refused it', file);
      else t.ok(reply.status < 300, file, { reply: reply.text });
    }
  });

  t.test('bodies that a switch should refuse are stored all the same', async (t) => {
    for (const { file, text, url } of corpus(/^config-only$/)) {
      t.match(
        (await weir.put(`${url}?wait`, text)).json.devices[0].entries[0].error,
        { type: 'BAD_MATCH', code: 'BAD_PREREQ' },
        file,
      );
      t.equal((await weir.delete(url)).status, 204);
    }
  });

  t.test('invalid bodies are refused, naming a leaf that is known to be wrong', async (t) => {
    const before = (await weir.get(`${nodeUrl()}?content=config`)).text;
    for (const { file, text, parent, note } of corpus(/^no/)) {
      const reply = await weir.post(parent, text);
      t.equal(reply.status, 400, file);
      const leaf = /<error-path[^>]*>.*:([\w-]+)</.exec(reply.text)[1];
      t.match(note, new RegExp(`(for|element|key) ${leaf}\\b`));
      t.match(reply.text, /expected|did you mean|is required/);
    }
    t.equal((await weir.get(`${nodeUrl()}?content=config`)).text, before);
  });

  t.test('every valid body reads back as written, in both encodings', async (t) => {
    for (const { file, text, url: online } of corpus(/^(yes|unstated|config-only)$/)) {
      const url = online.replace('openflow%3A1', 'offline');
      const written = await weir.put(url, text);
      t.ok(written.status < 300, file, { reply: written.text });
      const { json } = await weir.get(url);
      await weir.put(url, (await weir.get(url, XML)).text);
      t.strictSame((await weir.get(url)).json, json);
      if (file.endsWith('.json')) {
        const draft = url.replace('rests/data', 'restconf/config').replaceAll('=', '/');
        t.same(Object.values((await weir.get(draft)).json), Object.values(JSON.parse(text)));
      }
    }
  });
});

t.test('on OpenFlow 1.0', { skip }, async (t) => {
  const setup = await startWithBridge(t, { version: '1.0' });
  for (const sample of corpus(/^yes$/, { version: /1.0/ })) await installAndRemove(t, setup, sample);
  const [load] = corpus(/^yes$/, { kinds: /sal-bulk-flow:flow-test/ });
  t.match(messageOf(await setup.weir.post('/rests/operations/sal-bulk-flow:flow-test', load.text)), 'not implemented');
});
