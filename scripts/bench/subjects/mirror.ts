// No controller: it stamps each packet-in's buffer id onto a ready-made flow-mod, to show how fast the generator can go.
import { createServer } from 'node:net';
import { applyActions, encodeBody, Framer, flowMod, match, output } from '@weir/openflow';
import { BUFFER_ID_OFFSET, DESTINATION_PORT } from '../load/traffic.ts';

const PACKET_IN = 10;
const FLOW_MOD_BUFFER_ID_OFFSET = 64;

const flow = { match: match({ inPort: 1 }), instructions: [applyActions(output(DESTINATION_PORT))] };
const response = encodeBody(flowMod('add', flow), 1);

createServer({ noDelay: true }, (socket) => {
  const framer = new Framer();
  socket.write(Buffer.concat([encodeBody({ type: 'hello' }, 1), encodeBody({ type: 'featuresRequest' }, 1)]));
  socket.on('error', () => {});
  socket.on('data', (chunk: Buffer) => {
    // A packet-in is longer than its response, and one may have begun in the previous chunk.
    const responses = Buffer.allocUnsafe(chunk.length + response.length).fill(response);
    let length = 0;
    framer.push(chunk, (bytes, offset) => {
      if (bytes[offset + 1] !== PACKET_IN) return;
      responses.writeUInt32BE(bytes.readUInt32BE(offset + BUFFER_ID_OFFSET), length + FLOW_MOD_BUFFER_ID_OFFSET);
      length += response.length;
    });
    if (length > 0) socket.write(responses.subarray(0, length));
  });
}).listen(Number(process.argv[2]), '127.0.0.1');
