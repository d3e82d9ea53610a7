import type { Details } from '../../contract/patients/inputs.js';
import type { Patient } from '../../contract/patients/tables.js';
import { assets } from '../../contract/records/tables.js';
import { describePatient } from '../../fhir/resources/patient.js';
import type { Resource } from '../../fhir/resources/resource.js';
import type { Replica } from '../storage/replica.js';

/**
 * Release 0.1.0 put no birth date on the ledger, and nor does an enrolment by hand. Until her own
 * institution imports her, the Patient resources in this node's vault are what there is to compare.
 */
export function detailsOf({ mirror, vault }: Replica, patient: Patient): Details | undefined {
  if (patient.details) return patient.details;
  const described = mirror
    .list(assets, patient.id)
    .filter(({ fhir }) => fhir?.type === 'Patient' && fhir.source !== undefined)
    .sort(
      (a, b) =>
        Number(b.holder === patient.home) - Number(a.holder === patient.home) ||
        a.addedAt - b.addedAt,
    )
    .flatMap(({ blob, origin = patient.id }) => vault.find(origin, blob) ?? []);
  const [first] = described;
  if (!first) return undefined;
  const { details } = describePatient(JSON.parse(first.toString()) as Resource);
  return { ...details, names: [{ family: patient.name }, ...details.names].slice(0, 8) };
}
