import t from 'tap';
import { becomeMaster, becomeSlave } from '../src/device/role.ts';

/** Answers every role request, with `role` if one is given, and runs `onRead` while the generation id is being read. */
function switchThat({ onRead = () => {}, role = undefined } = {}) {
  const asked = [];
  const request = async (message) => {
    asked.push(`${message.role} ${message.generationId}`);
    if (message.role === 'noChange') onRead();
    return { type: 'roleReply', role: role ?? message.role, generationId: 40n };
  };
  return { asked, request };
}

t.test('the owner asks for the master role under the generation id plus its term', async (t) => {
  const requests = switchThat();
  await becomeMaster(requests, 2n, () => true);
  t.same(requests.asked, ['noChange 0', 'master 42']);
});

t.test("a member that stops being the owner during the read does not build on its successor's id", async (t) => {
  let isOwner = true;
  const requests = switchThat({ onRead: () => (isOwner = false) });
  await t.rejects(
    becomeMaster(requests, 2n, () => isOwner),
    { code: 'not-owner' },
  );
  t.same(requests.asked, ['noChange 0']);
});

t.test('a switch that answers MASTER to everything has not granted the slave role', async (t) => {
  await t.rejects(becomeSlave(switchThat({ role: 'master' })), /request for the slave role with master/);
});
