import { journals } from '../src/contract/core/audit.js';
import { findPatient } from '../src/contract/patients/patients.js';
import { Caller } from './caller.js';
import { INSTITUTION, whileServing, withSite } from './embedded-node.js';
import { expectCount, identifierOf } from './hospital.js';
import { millisecondsFor, percentile, times } from './load.js';
import { populate, withNode } from './population.js';
import type { Scenario } from './scenario.js';

/** What `populate` leaves in each trail. */
const AT_FIRST = 3;
const FEW = 10;

export const history: Scenario = {
  name: 'history',
  title: 'a request for a patient with a long audit trail, and for one with a short one',
  figures: ([row]) => ({ historyGrowth: Number(row?.ratio) }),
  run: ({ quick }) =>
    withSite(async (site) => {
      const [many, turns] = quick ? [10_000, 300] : [100_000, 1_000];
      // Each short trail serves once, so that it stays short. The long one is patient 0's.
      await populate(site, { patients: turns + 1 });
      const doctor = await whileServing(site, ({ hospital }) => hospital.enrolProcessor('doctor'));
      await withNode(site, async (node) => {
        const { caller } = node.bearerOf(doctor.token);
        const lengthen = async (index: number, length: number) => {
          const patient = identifierOf(index);
          const terms = { patient, role: 'doctor', institution: INSTITUTION, purpose: 'treatment' };
          const request = () => node.batcher.submit(caller, 'requestAccessByPatientId', terms);
          await times(length - AT_FIRST, request, 1_000);
          const id = findPatient(node.mirror, patient)?.id ?? '';
          expectCount('audit entries', node.mirror.list(journals, id).length, length);
        };
        await times(turns + 1, (index) => lengthen(index, index === 0 ? many : FEW));
      });
      return whileServing(site, async ({ hospital }) => {
        const caller = new Caller(hospital.url);
        const [short, long] = [[] as number[], [] as number[]];
        for (let turn = 1; turn <= turns; turn++) {
          // A request that gives nothing, so that both patients' rows are as fresh in the caches.
          await caller.post('/access/patient', doctor.token, {
            patient: identifierOf(turn),
            role: 'doctor',
            institution: INSTITUTION,
            purpose: 'treatment',
            dataType: 'billing',
          });
          short.push(await millisecondsFor(() => caller.request(doctor, turn)));
          long.push(await millisecondsFor(() => caller.request(doctor, 0)));
        }
        const [few, lots] = [percentile(short, 50), percentile(long, 50)];
        return [{ entries: many, 'median ms': lots, [`with ${FEW}`]: few, ratio: lots / few }];
      });
    }),
};
