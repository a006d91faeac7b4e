// An application that logs every event it gets, and misbehaves when a frame's type tells it to.
import { BUSY, CRASH, FILL, LOOP, REJECT, SLOW, STALL, THROW } from './frame-types.ts';

export default {
  name: 'recorder',
  start(app) {
    const note = (event, fields = {}) => app.log.info({ seen: event.type, node: event.device.id, ...fields }, 'seen');
    for (const type of ['device-connected', 'device-disconnected']) app.on(type, (event) => note(event));
    app.on('port-status', (event) => note(event, { port: event.port.portNo, up: event.up }));
    app.on('flow-removed', (event) => note(event, { cookie: String(event.message.cookie) }));
    app.on('error', (event) => note(event, { error: event.error }));
    app.on('experimenter', (event) => note(event, { subtype: event.message.subtype }));
    app.on('packet-received', (event) => {
      const { ethType, inPort } = event;
      if (ethType === STALL) return new Promise(() => {});
      if (ethType === THROW) throw new Error('thrown on request');
      if (ethType === REJECT) return Promise.reject(new Error('rejected on request'));
      if (ethType === CRASH) return void setTimeout(() => process.exit(3));
      if (ethType === BUSY) return void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
      if (ethType === LOOP) for (app.log.info('looping'); ; );
      if (ethType === SLOW) return event.device.request({ type: 'barrierRequest' }).then(() => note(event, { inPort }));
      if (ethType === FILL) return void event.device.sendPacket(new Uint8Array(60_000), 1);
      if (ethType !== 0x88cc) note(event, { inPort });
    });

    app.translate({ type: 'experimenter', version: 4 }, ({ experimenter, data }) =>
      experimenter === 0xabcd ? { type: 'greeting', text: Buffer.from(data).toString() } : undefined,
    );
    app.on('greeting', (event) => note(event, { text: event.text }));
  },
};
