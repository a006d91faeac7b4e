import { randomBytes } from 'node:crypto';
import { type Application, defineApplication, SHARED_VALUES } from '@weir/engine';
import { ETH_TYPE } from '@weir/openflow';
import { readProbe } from './probe.ts';
import { Speaker } from './speaker.ts';

export interface TopologyOptions {
  /** Between probes, unless the lldp-speaker RPC has set another. */
  intervalMs: number;
  /** How long a link lasts without a probe; never less than three intervals. */
  linkLifetimeMs: number;
}

/** Finds links with signed LLDP probes. The datastore joins what all workers and members find. */
export function topology(options: TopologyOptions): Application {
  let speaker: Speaker;
  return defineApplication({
    name: 'topology',
    async start(app) {
      const { values, operational } = app.datastore;
      const key =
        values.get(SHARED_VALUES.lldpKey) ??
        (await values.setIfAbsent(SHARED_VALUES.lldpKey, randomBytes(32).toString('hex')));
      const intervalMs = (): number => Number(values.get(SHARED_VALUES.lldpInterval)) * 1000 || options.intervalMs;
      const running = (): boolean => values.get(SHARED_VALUES.lldpStatus) !== 'STANDBY';
      speaker = new Speaker({ key, intervalMs, running });

      app.on('device-connected', ({ device }) => speaker.add(device));
      app.on('device-disconnected', ({ device }) => speaker.remove(device));
      app.on('port-status', ({ device, port, up }) => speaker.portChanged(device, port.portNo, up));
      app.on(
        'packet-received',
        (event) => {
          const payload = event.packet.ethPayload;
          const source = payload && readProbe(payload, key, Date.now());
          const destination = { node: event.device.id, port: event.inPort };
          // A host can send a probe that it was sent straight back; that is no link.
          if (source !== undefined && (source.node !== destination.node || source.port !== destination.port)) {
            operational.putLink({ source, destination }, Math.max(options.linkLifetimeMs, 3 * intervalMs()));
          }
          event.drop();
        },
        { ethType: ETH_TYPE.LLDP },
      );
    },
    stop: () => speaker.stop(),
  });
}
