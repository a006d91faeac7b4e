import { encodeBody, match, NO_BUFFER } from '@weir/openflow';
import { ethernet } from '@weir/testkit';
import t from 'tap';
import { recordingWeir } from './setup.ts';

const { connect, seen, waitToSee, metric } = await recordingWeir(t, ['--no-lldp']);

function packetInOf(size) {
  const body = { type: 'packetIn', bufferId: NO_BUFFER, totalLength: 60, reason: 'action', tableId: 0, cookie: 0n };
  const encode = (data) => encodeBody({ ...body, match: match({ inPort: 1 }), data }, 4);
  return encode(Buffer.concat([ethernet()], size - encode(new Uint8Array()).length));
}

for (const beyond of [0, 1]) {
  t.test(`messages during the handshake, ${beyond} bytes beyond 64 KiB`, async (t) => {
    const intercept = ({ type }, connection) => {
      if (type === 'featuresRequest')
        for (const size of [32_768, 32_768 + beyond]) connection.sendRaw(packetInOf(size));
      return false;
    };
    const { sw } = await connect(t, { quirks: { intercept } });
    sw.setLinkUp(1, false);
    await waitToSee(sw.id, 'port-status');
    t.equal(seen(sw.id, 'packet-received').length, 2 - beyond);
    t.equal(await metric('weir_dropped_messages_total', { reason: 'handshake' }), beyond);
  });
}
