import { describe, expect, it, onTestFinished } from 'vitest';
import { startEmbedded } from '../support/consortium.js';
import { bundle } from '../support/fhir-records.js';
import { filesOf, NO_SETS, publicSets } from '../support/public-sets.js';
import { secretsOf, survivorsIn } from '../support/survivors.js';

/** Enough for each set but Synthea's, whose files are all alike. */
const MOST_RESOURCES = 3_000;
const COMPANION = /\b((?:Medication|Binary|Practitioner|Organization|Location)\/[\w.-]+)/g;

const nameOf = ({ resourceType, id }) => `${resourceType}/${id}`;

describe('a public record set', () => {
  const sets = publicSets.length > 0 ? publicSets : ['each'];
  it.for(sets)(
    '%s reaches a doctor with all that it refers to, and a cohort with none of its ids',
    { timeout: 300_000 },
    async (set, { skip }) => {
      skip(publicSets.length === 0, NO_SETS);
      const entries = [];
      for await (const items of filesOf(set)) {
        for (const { value, fullUrl } of items.filter(({ value }) => value)) {
          // Nobody can consent for the dead.
          const { deceasedBoolean, deceasedDateTime, ...resource } = value;
          entries.push({ fullUrl, resource });
        }
        if (entries.length > MOST_RESOURCES) break;
      }
      const sent = new Set(entries.map(({ resource }) => nameOf(resource)));
      const world = await startEmbedded();
      onTestFinished(world.stop);
      await world.north.post('/imports?source=ehr', { ...bundle(), entry: entries });
      const doctor = await world.south.enrolProcessor();

      const numbers = entries.flatMap(({ resource }) =>
        resource.resourceType === 'Patient' ? (resource.identifier ?? []) : [],
      );
      let downloads = 0;
      for (const { system, value } of numbers) {
        // Some are held back, and some numbers identify nobody.
        const patient = await world.north.invitePatient({ system, value }).catch(() => undefined);
        if (!patient) continue;
        await patient.grant();
        await patient.grant({ purpose: 'research' });
        const lines = await doctor.download(await doctor.request(patient));
        const had = new Set(lines.map(nameOf));
        const wanted = [...JSON.stringify(lines).matchAll(COMPANION)].map(([name]) => name);
        expect(wanted.filter((name) => sent.has(name) && !had.has(name))).toEqual([]);
        downloads += 1;
      }
      expect(downloads).toBeGreaterThan(0);

      const researcher = await world.east.enrolProcessor('researcher');
      const cohort = await researcher.download(
        await researcher.cohort({ purpose: 'clinical-trial' }),
      );
      const resources = entries.map(({ resource }) => resource);
      // Another patient's birth date may be the day of one of her visits.
      const [{ birthDate = '' } = {}, other] = resources.filter(
        (one) => one.resourceType === 'Patient',
      );
      const dates = !other && birthDate.length === 10 ? [birthDate] : [];
      expect(cohort.length).toBeGreaterThan(0);
      expect(survivorsIn(cohort, [...secretsOf(resources), ...dates])).toEqual([]);
    },
  );
});
