import { expect, it } from 'vitest';
import { startEmbedded, useConsortium } from '../support/consortium.js';
import { blocksOf } from '../support/data-folder.js';
import { patientWith, visitSteps } from '../support/visits.js';

const world = useConsortium({}, startEmbedded);

it('a visit, and the obligation after it, look alike on the ledger whatever she has', async () => {
  const doctor = await world.south.enrolProcessor();
  const looks = [];
  for (const records of [1, 30, 2_500]) {
    const patient = await patientWith(world.north, records);
    // So that her long table is not in memory.
    await world.restart();
    const before = blocksOf(world.data).length;
    for (const step of visitSteps(doctor, patient)) await step();
    looks.push(
      blocksOf(world.data)
        .slice(before)
        .map(({ segment }) => segment.length),
    );
    expect((await doctor.all('/obligations'))[0].assets).toHaveLength(patient.shared);
  }
  expect(looks).toEqual(Array(3).fill(Array(5).fill(looks[0][0])));
});
