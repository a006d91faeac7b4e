import { isDeepStrictEqual } from 'node:util';
import { arpFrame, link, needs, until } from '@weir/testkit';
import t from 'tap';
import { connectToAll, sharedBy, startMembers } from './rig.ts';

t.test('every member has the same hosts', { skip: needs('etcd') }, async (t) => {
  const { members } = await startMembers(t, { args: ['--app', 'l2switch', '--app', 'host-tracker'] });
  const switches = [];
  for (const dpid of [1, 2, 3]) switches.push((await connectToAll(t, members, { dpid })).device);
  for (const index of [0, 1]) link(switches[index], 3, switches[index + 1], 4);
  await sharedBy(members, 3);
  let serial = 0;
  const speak = (number, sw, port) =>
    sw.receive(
      port,
      arpFrame({ mac: `02:00:00:00:00:0${number}`, ip: `192.0.2.${number}`, peer: `10.0.0.${++serial % 250}` }),
    );
  const agreeOn = (among, expected, what, meanwhile) =>
    t.resolves(
      until(
        async () => {
          const views = await Promise.all(among.map((member) => member.json('/api/hosts')));
          const places = views[0].map(
            ({ mac, attachment }) => `${mac.at(-1)} at ${attachment.node.at(-1)}:${attachment.port}`,
          );
          if (isDeepStrictEqual(places, expected)) return views.every((view) => isDeepStrictEqual(view, views[0]));
          meanwhile?.();
          throw new Error(`${places}`);
        },
        what,
        { interval: 250 },
      ),
      what,
    );

  // A switch that is just changing hands loses packet-ins, so hosts speak until they are heard.
  const speakAll = () => switches.map((sw, index) => speak(index + 1, sw, 1));
  await agreeOn(members, ['1 at 1:1', '2 at 2:1', '3 at 3:1'], 'as they appear', speakAll);
  speak(1, switches[2], 2);
  const moved = ['2 at 2:1', '3 at 3:1', '1 at 3:2'];
  await agreeOn(members, moved, "after a move to another member's switch");

  const owners = await sharedBy(members, 3);
  const {
    true: [leaver],
    false: others,
  } = Object.groupBy(members, ({ name }) => name === owners['openflow:3']);
  await leaver.stop();
  await sharedBy(others, 3);
  await leaver.restart();
  await agreeOn(members, moved, 'after their owner has restarted, with no switch of its own');

  switches[2].setLinkUp(1, false);
  await switches[1].stop();
  await agreeOn(members, ['1 at 3:2'], 'after a port and a switch have gone');
});
