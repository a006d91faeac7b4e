import { fileURLToPath } from 'node:url';
import { startWeir } from '@weir/testkit';
import { NODES } from '../stage.ts';
import { Dice, Model } from './model.ts';
import { startTap } from './tap.ts';

const APPLICATION = fileURLToPath(new URL('./application.ts', import.meta.url));

export const POLICIES = [
  { mode: 'keep', bundles: false },
  { mode: 'exclusive', bundles: true },
  { mode: 'exclusive', bundles: false },
  { mode: 'keep', bundles: true },
];

/** All must have ended before a failure is thrown, since the others would otherwise run on without a controller. */
async function each(models, action) {
  const failures = (await Promise.allSettled(models.map(action))).flatMap(({ reason }) => reason ?? []);
  if (failures.length > 0) throw new AggregateError(failures, failures.map(({ message }) => message).join('\n\n'));
}

/** Replaces or deletes the whole tree, which concerns every switch at once. */
async function writeWholeTree(weir, models, dice) {
  const method = dice.oneIn(3) ? 'DELETE' : 'PUT';
  const requests = models.map(({ writes }) => {
    const all = [...writes.config.values()];
    return writes.request(
      method,
      NODES,
      undefined,
      method === 'PUT' ? writes.reworked(all, () => writes.entry()) : [],
      all,
    );
  });
  const node = models.map(({ writes }, index) => writes.nodeBody(requests[index].written));
  const began = performance.now();
  const reply = await weir.request(method, `${NODES}?wait=60000`, method === 'PUT' ? { nodes: { node } } : undefined);
  await each(models, (model, index) =>
    model.checked((deleted) => model.write(requests[index], deleted, { reply, began })),
  );
}

/**
 * Runs every switch through `rounds` times `steps` steps, side by side under one Weir that restarts after each round.
 * Resolves to what each has come across, and rejects with the first violation.
 */
export async function runModel(targets, { seed, rounds, steps, pollMs = 100, patience = 60_000, onRound = () => {} }) {
  const args = [
    '--no-lldp',
    '--stats-interval',
    String(pollMs),
    '--stats-kinds',
    'flow,group,meter,port',
    '--app',
    'table-miss',
    '--app',
    APPLICATION,
  ];
  const weir = await startWeir({ args, workers: 1 });
  const taps = await Promise.all(targets.map(() => startTap(weir.openflowPort)));
  const dice = new Dice(seed);
  const models = targets.map((target, index) => {
    const policy = POLICIES[(seed + index) % POLICIES.length];
    return new Model({ weir, target, tap: taps[index], seed: seed * 1000 + index, policy, patience });
  });
  try {
    await each(models, (model) => model.start());
    for (let round = 1; round <= rounds; round++) {
      await each(models, async (model) => {
        for (let step = 0; step < steps; step++) await model.step();
      });
      const restarted = Promise.withResolvers();
      const checks = each(models, (model) => model.checked(() => model.unchangedAcross(() => restarted.promise)));
      await weir.restart({ signal: dice.pick(['SIGKILL', 'SIGTERM']) }).finally(restarted.resolve);
      await checks;
      await writeWholeTree(weir, models, dice);
      if (onRound(round) === false) break;
    }
    return models.map(({ seen }) => seen);
  } finally {
    await Promise.all([weir.stop(), ...targets.map((target) => target.stop())]);
    for (const tap of taps) tap.stop();
  }
}
