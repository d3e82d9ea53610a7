import { isBornOtherwise } from '../../contract/identity/details.js';
import { identifiersOf, soleSubject } from '../../contract/people.js';
import { assets, patients, type Patient } from '../../contract/tables.js';
import { readConsents, type File, type Signatory } from '../../fhir/consent/documents.js';
import type { ConsentOptions } from '../../fhir/consent/options.js';
import { isAfresh } from '../identity/erasures.js';
import { contradicts, fromEarlier } from '../import/owners.js';
import type { Desk } from './office.js';
import type { Plan, Step } from './plan.js';

type Options = ConsentOptions & { readonly source?: string };

export function planConsents(desk: Desk, files: readonly File[], options: Options): Plan {
  const { mirror, erasures, heldBack, institution } = desk;
  const { source = '' } = options;

  const earlierFor = (reference?: string) =>
    reference === undefined ? [] : fromEarlier(mirror, institution, source, reference);

  /** Every way in which the document names her must lead to the same person. */
  function patientOf({ reference, identifiers, birthDate }: Signatory): Patient | undefined {
    const [earlier, rival] = earlierFor(reference);
    const id = earlier?.patient ?? soleSubject(mirror, identifiers)?.patient;
    const patient = id === undefined || rival ? undefined : mirror.get(patients, id);
    if (patient?.home !== institution || isBornOtherwise(patient, birthDate)) return undefined;
    const claim = earlier && heldBack.claimOn(source, reference ?? '');
    const erasedAt = earlier && erasures.ofReferences(institution, source, [reference ?? '']);
    const isInDoubt = (claim && !claim.answered?.subject) ?? false;
    const mayBeErased = erasedAt !== undefined && !isAfresh(patient, erasedAt);
    const disagrees = identifiers.some((one) => contradicts(mirror, one, patient));
    return isInDoubt || mayBeErased || disagrees ? undefined : patient;
  }

  function isErased({ reference, identifiers }: Signatory): boolean {
    if (earlierFor(reference).length > 0 || soleSubject(mirror, identifiers)) return false;
    const references = reference === undefined ? [] : [reference];
    return (
      (erasures.ofNumbers(identifiers) ??
        erasures.ofReferences(institution, source, references)) !== undefined
    );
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

  const passedOver: string[] = [];
  const steps = documents.flatMap(({ path, patient: whom, key, ...document }): Step[] => {
    const signatory = patientOf(whom);
    const patient = signatory && identifiersOf(signatory)[0];
    if (patient) {
      const input = { ...document, patient, key: `${source} ${key}` };
      return [{ name: 'importConsent', input, place: () => path }];
    }
    if (isErased(whom)) {
      passedOver.push('erased');
      notes.push({ path, message: 'this patient was erased, so the document is passed over' });
      return [];
    }
    const option = whom.reference && `--mapping with patients["${whom.reference}"]`;
    const message = 'it does not lead to exactly one of your patients';
    problems.push({ path: `${path}.patient`, message, option });
    return [];
  });
  return { steps, problems, notes, passedOver };
}
