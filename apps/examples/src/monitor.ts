// A traffic monitor. It reads every switch's port counters, serves the rates, and warns of busy ports.
//
//   $ weir --app l2switch --app ./monitor.ts --app-settings monitor.interval=1000
//   $ sudo mn --topo linear,2 --mac --controller remote
//   mininet> h1 ping -c 50 -i 0.05 -s 1000 10.0.0.2
//   $ curl http://127.0.0.1:8181/apps/monitor/ports

import { type Device, defineApplication, PORT } from 'weir';

interface Reading {
  time: number;
  rxBytes: bigint;
  txBytes: bigint;
}

export default defineApplication({
  name: 'monitor',
  scope: 'network',
  settings: { interval: 5000, busyBitsPerSecond: 100e6 },
  start(app) {
    const readings = app.perDevice(() => new Map<number, Reading>());
    const reports = app.perDevice((): object[] => []);

    async function poll(device: Device): Promise<void> {
      const ports = (await device.portStats()).filter(({ portNo }) => portNo < PORT.MAX);
      const time = performance.now();
      const report = ports.map(({ portNo, rxBytes, txBytes }) => {
        const before = readings(device).get(portNo) ?? { time: 0, rxBytes, txBytes };
        readings(device).set(portNo, { time, rxBytes, txBytes });
        const rate = (bytes: bigint): number => Math.max(0, Math.round((8000 * Number(bytes)) / (time - before.time)));
        const rxBitsPerSecond = rate(rxBytes - before.rxBytes);
        const txBitsPerSecond = rate(txBytes - before.txBytes);
        const name = device.ports.get(portNo)?.name;
        if (txBitsPerSecond > app.settings.busyBitsPerSecond) app.log.warn(`${name} sends ${txBitsPerSecond} bit/s`);
        return { node: device.id, port: portNo, name, rxBytes, txBytes, rxBitsPerSecond, txBitsPerSecond };
      });
      reports(device).splice(0, Infinity, ...report);
    }

    // A switch that fails to answer keeps its last report.
    app.every(app.settings.interval, () => Promise.allSettled(app.devices().map(poll)));
    app.route('GET', '/ports', () => app.devices().flatMap((device) => reports(device)));
  },
});
