// An application that uses each way of programming a device once, and logs what came of it.
import { applyActions, flow, flowMod, METER_FLAG } from 'weir';

const group = (groupId, groupType = 'all') => ({ groupId, groupType, buckets: [] });
const meter = (meterId, rate) => ({ meterId, flags: METER_FLAG.KBPS, bands: [{ type: 'drop', rate, burstSize: 0 }] });
const toGroup = (priority, groupId) => flow({ priority, instructions: [applyActions({ type: 'group', groupId })] });
const failure = (promise) => promise.catch(({ code, refusal }) => ({ code, refusal }));

export default {
  name: 'programmer',
  start(app) {
    app.on('device-connected', async ({ device }) => {
      await Promise.all([1, 2].flatMap((id) => [device.addGroup(group(id)), device.addMeter(meter(id, 10))]));
      await Promise.all([device.updateGroup(group(1, 'select')), device.updateMeter(meter(1, 20))]);
      await Promise.all([device.removeGroup(2), device.removeMeter(2)]);
      await Promise.all(
        [toGroup(1, 1), { priority: 2, cookie: 77n }, { priority: 3 }].map((each) => device.addFlow(each)),
      );
      await device.removeFlow({ priority: 3, strict: true });
      const { failures } = await device.batch({
        steps: [
          { type: 'addGroup', items: [{ group: group(3) }] },
          { type: 'addFlow', items: [{ flow: toGroup(4, 3) }, { id: 'bad', flow: toGroup(5, 9) }] },
        ],
      });

      await app.remote(device.id).change([flowMod('add', { priority: 7 })]);
      await app.remote(device.id).batch({ steps: [{ type: 'addGroup', items: [{ group: group(4) }] }] });

      const document = JSON.stringify({ id: 'from-app', table_id: 0, priority: 6 });
      const entry = { node: device.id, kind: 'flow', table: 0, id: 'from-app', document };
      const { revision } = await app.datastore.config.commit([{ op: 'put', entries: [entry] }]);
      const { entries: status } = await app.remote(device.id).settle(revision, {}, 30_000);

      const { hardware } = await device.request({ type: 'multipartRequest', kind: 'description' });
      const refused = await failure(device.addFlow(toGroup(5, 9)));
      const unsupported = await failure(device.addFlow({ priority: 1e6 }));
      app.log.info({ refused, unsupported, failures, status, hardware }, 'programmed');
    });
  },
};
