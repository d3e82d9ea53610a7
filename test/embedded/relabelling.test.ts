import { describe, expect, it } from 'vitest';
import { DEFAULT_CODE_TABLE } from '../../src/fhir/labelling/code-table.js';
import { startEmbedded, useConsortium } from '../support/consortium.js';
import { times } from '../support/scene.js';
import { result, Source, valuesFor } from '../support/source.js';
import { PATIENTLY } from '../support/waiting.js';

const world = useConsortium({}, startEmbedded);

function tableWith(term) {
  const { categories } = DEFAULT_CODE_TABLE;
  const before = categories['mental-health'];
  const wider = { ...before, terms: [...before.terms, term] };
  return { ...DEFAULT_CODE_TABLE, categories: { ...categories, 'mental-health': wider } };
}

describe('after the code table changes', () => {
  it('nothing is released on the old labels, and who fetched by them must delete', async () => {
    const ehr = new Source(world.north);
    const doctor = await world.south.enrolProcessor();
    const people = await times(40, () => ehr.patient());
    const records = people.flatMap((who) => [
      result(`a-${who.id}`, who, 1),
      result(`b-${who.id}`, who, 2, { code: { text: 'Zorblat score' } }),
    ]);
    await ehr.send(...people, ...records);
    const [idle, ...asked] = await Promise.all(people.map((who) => ehr.consenting(who)));
    await Promise.all([idle, ...asked].map((hers) => hers.block({ dataType: 'mental-health' })));
    expect(await valuesFor(doctor, idle)).toEqual([1, 2]);

    // The first restart cuts the work short.
    await world.restart(undefined, { codeTable: tableWith('zorblat') });
    await world.restart(undefined, { codeTable: tableWith('zorblat') });
    const seen = await Promise.all(asked.map((hers) => valuesFor(doctor, hers)));
    expect(seen).toEqual(asked.map(() => [1]));
    await expect
      .poll(() => doctor.all('/obligations'), PATIENTLY)
      .toMatchObject([{ assets: [{ record: `Observation/b-${people[0].id}` }] }]);
  });
});
