// A firewall with a REST route. Each rule is a match in ovs-ofctl's notation, which every switch then drops.
//
//   $ weir --app l2switch --app ./firewall.ts
//   $ sudo mn --topo linear,3 --mac --controller remote
//   $ curl -X PUT -d '{"match": "icmp,nw_src=10.0.0.1,nw_dst=10.0.0.3"}' http://127.0.0.1:8181/apps/firewall/rules/no-ping
//   mininet> pingall
//   $ curl http://127.0.0.1:8181/apps/firewall/rules
//   $ curl -X DELETE http://127.0.0.1:8181/apps/firewall/rules/no-ping
//   mininet> pingall

import { type Device, defineApplication, type Flow, flow, flowKey, parseMatch, RouteError } from 'weir';

const STORED = 'firewall/rules';

export default defineApplication({
  name: 'firewall',
  scope: 'network',
  start(app) {
    // Stored values outlive a restart, and every member of a cluster has them.
    const { values } = app.datastore;
    const rules = new Map<string, string>(JSON.parse(values.get(STORED) ?? '[]'));

    async function enforce(device: Device): Promise<void> {
      const { version } = device;
      const wanted = (): Flow[] =>
        Array.from(rules.values(), (text) =>
          flow({ priority: 1000, match: parseMatch(text, { version }), actions: [] }),
        );
      await Promise.all(wanted().map((drop) => device.addFlow(drop)));
      const present = await device.flows({ cookie: app.cookie });
      const keys = new Set(wanted().map((drop) => flowKey(drop, version)));
      const stale = present.filter((drop) => !keys.has(flowKey(drop, version)));
      await Promise.all(stale.map((drop) => device.removeFlow({ ...drop, strict: true })));
    }

    /** Resolves once the rules are stored and every switch has confirmed them. */
    async function commit(): Promise<void> {
      await values.set(STORED, JSON.stringify([...rules]));
      await Promise.all(app.devices().map(enforce));
    }

    app.on('device-connected', ({ device }) => enforce(device));
    app.route('GET', '/rules', () => rules);

    app.route('PUT', '/rules/:id', ({ params, body }) => {
      const text = (body as { match?: unknown } | null)?.match;
      try {
        if (typeof text !== 'string' || parseMatch(text).length === 0) throw new Error('expected {"match": "ip,…"}');
      } catch (error) {
        throw new RouteError(400, (error as Error).message);
      }
      rules.set(params.id, text);
      return commit();
    });

    app.route('DELETE', '/rules/:id', ({ params }) => {
      if (!rules.delete(params.id)) throw new RouteError(404, `there is no rule ${params.id}`);
      return commit();
    });
  },
});
