import { withEmbeddedNode } from './embedded-node.js';
import { requestCohort, requestPatient, type Hospital } from './hospital.js';
import { inTurn, millisecondsFor, percentile, times } from './load.js';
import type { Row, Scenario } from './scenario.js';

/** Those who consent to research, at both nodes. */
const COHORT = 10;

type Call = (turn: number) => Promise<void>;

export const scale: Scenario = {
  name: 'scale',
  title: 'the same call among few patients and among many',
  run: ({ quick }) =>
    withEmbeddedNode((small) =>
      withEmbeddedNode(async (large) => {
        const patients = quick ? 500 : 10_000;
        const few = await populate(small.hospital, COHORT);
        const many = await populate(large.hospital, patients);
        const turns = quick ? 100 : 2_000;
        return [
          await compare("one patient's request", patients, turns, few.request, many.request),
          await compare(`a cohort of ${COHORT}`, patients, turns / 10, few.cohort, many.cohort),
        ];
      }),
    ),
};

/** Everyone has data and a grant, so that neither a scan of assets nor one of rules is cheap. */
async function populate(hospital: Hospital, count: number): Promise<Record<Kind, Call>> {
  const doctor = await hospital.enrolProcessor('doctor');
  const researcher = await hospital.enrolProcessor('researcher');
  const patients = await times(count, (turn) =>
    hospital.enrolPatient(doctor, turn < COHORT ? 'any' : 'treatment'),
  );
  return {
    // A stride that is prime, so that the requests spread over all the patients.
    request: (turn) => requestPatient(doctor, inTurn(patients, turn * 7_919)),
    cohort: () => requestCohort(researcher, COHORT),
  };
}
type Kind = 'request' | 'cohort';

/** The nodes take turns, so that whatever else the machine does falls on both alike. */
async function compare(call: string, patients: number, turns: number, few: Call, many: Call) {
  const amongFew: number[] = [];
  const amongMany: number[] = [];
  for (let turn = 0; turn < 2 * turns; turn++) {
    amongFew.push(await millisecondsFor(() => few(turn)));
    amongMany.push(await millisecondsFor(() => many(turn)));
  }
  // The first half warms up the small node, which has hardly run yet.
  const median = (all: number[]) => percentile(all.slice(turns), 50);
  return {
    call,
    [`median ms among ${COHORT}`]: median(amongFew),
    [`median ms among ${patients}`]: median(amongMany),
    ratio: median(amongMany) / median(amongFew),
  } satisfies Row;
}
