import { findPatient, identifiersOf, soleSubject } from '../../contract/people.js';
import { assets, patients, type Patient } from '../../contract/tables.js';
import { readConsents, type File, type Signatory } from '../../fhir/consent/documents.js';
import type { ConsentOptions } from '../../fhir/consent/options.js';
import { fromEarlier } from '../import/owners.js';
import type { Desk } from './office.js';
import type { Plan, Step } from './plan.js';

type Options = ConsentOptions & { readonly source?: string };

export function planConsents(desk: Desk, files: readonly File[], options: Options): Plan {
  const { mirror, institution } = desk;
  const { source = '' } = options;

  /** Every way in which the document names her must lead to the same person. */
  function patientOf({ reference, identifiers }: Signatory): Patient | undefined {
    const [earlier, rival] = reference ? fromEarlier(mirror, institution, source, reference) : [];
    const id = earlier?.patient ?? soleSubject(mirror, identifiers)?.patient;
    const patient = id === undefined || rival ? undefined : mirror.get(patients, id);
    const disagrees = identifiers.some((one) => {
      const bearer = findPatient(mirror, one);
      return bearer
        ? bearer.id !== id
        : patient?.identifiers.some(({ system }) => system === one.system);
    });
    return patient?.home === institution && !disagrees ? patient : undefined;
  }

  const { documents, problems, notes } = readConsents(
    files,
    { ...desk, ...options },
    (whom, name) => {
      const patient = patientOf(whom);
      return (patient ? mirror.list(assets, patient.id) : [])
        .filter(
          ({ holder, fhir }) =>
            holder === institution && [fhir?.record, fhir?.fullUrl].includes(name),
        )
        .map(({ id }) => id);
    },
  );

  const steps = documents.flatMap(({ path, patient: whom, key, ...document }): Step[] => {
    const signatory = patientOf(whom);
    const patient = signatory && identifiersOf(signatory)[0];
    if (patient) {
      const input = { ...document, patient, key: `${source} ${key}` };
      return [{ name: 'importConsent', input, place: () => path }];
    }
    const option = whom.reference && `--mapping with patients["${whom.reference}"]`;
    const message = 'it does not lead to exactly one of your patients';
    problems.push({ path: `${path}.patient`, message, option });
    return [];
  });
  return { steps, problems, notes };
}
