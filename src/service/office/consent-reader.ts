// A Consent resource as a form of one patient's, wherever it comes from.
import { assets } from '../../contract/records/tables.js';
import {
  formNumberOf,
  namesIn,
  patientElementOf,
  readConsent,
} from '../../fhir/consent/documents.js';
import { resolve, type Placed } from '../../fhir/consent/files.js';
import { lookUp, type Finding } from '../../fhir/consent/options.js';
import { field, isObject, textField } from '../../fhir/resources/json.js';
import { describePatient, isSharedNumber } from '../../fhir/resources/patient.js';
import { readIdentifier, serverOf } from '../../fhir/resources/reference.js';
import { isResource } from '../../fhir/resources/resource.js';
import { followReference } from '../../fhir/resources/subject.js';
import { isUniqueName, revisionOf } from '../../fhir/resources/versions.js';
import type { Owners } from '../import/owners.js';
import { mayGrant, NOT_ONE, RETIRED, whomByNumbers, whomByOwner, type Whom } from './addressees.js';
import type { Desk } from './desk.js';
import { EnteredForms, type FormName } from './entered-forms.js';
import { grants, type Arrival } from './versions.js';

export interface Read {
  /** With a problem too, if all that is wrong is that it may not grant for her. */
  readonly arrival?: Arrival & { readonly name: FormName };
  /** Ends the grants of its last version, where this one cannot take the place of that. */
  readonly endings: Arrival[];
  readonly isErased: boolean;
  readonly problems: Finding[];
  readonly notes: Finding[];
}

export class ConsentReader {
  readonly forms: EnteredForms;

  /** @param desk with the options for reading */
  constructor(
    private readonly desk: Desk,
    private readonly source: string,
    private readonly owners: Owners,
  ) {
    this.forms = new EnteredForms(desk, source);
  }

  /** @param isLocal whether it is of a Bundle about one patient, whose ids may mean nothing outside it */
  read(placed: Placed, isLocal: boolean): Read {
    const { path, resource, fullUrl } = placed;
    const element = patientElementOf(resource);
    const whom = this.#whom(placed, element);
    const addressee = 'id' in whom ? whom : undefined;
    const { document, problems, notes } = readConsent(placed, this.desk, {
      assetsOf: (name) => this.#assetsOf(addressee?.own?.patient, name),
      isHer: (other) => {
        const found = this.#whom(placed, other);
        return 'id' in found && found.id === addressee?.id;
      },
    });

    const name = { number: formNumberOf(resource), id: textField(resource, 'id') };
    const isOwnId = !isLocal || serverOf(fullUrl) !== undefined || isUniqueName(name.id);
    const unique = name.number !== undefined || (this.source !== '' && isOwnId);
    const [reference] = namesIn(element);
    const refuse = (message: string) => {
      const option = reference && `--mapping with patients["${reference}"]`;
      if (reference) problems.push({ path: `${path}.patient`, message, option });
    };
    const isSound = problems.length === 0;
    if ('problem' in whom) refuse(whom.problem);
    if ('erased' in whom) {
      const message = 'this patient was erased, so the document is passed over';
      const endings = this.#endings(placed, name, whom, unique, document?.date);
      return { endings, isErased: true, problems: [], notes: [{ path, message }] };
    }
    if (!document || !addressee || !isSound) {
      const endings = this.#endings(placed, name, whom, unique, document?.date);
      return { endings, isErased: false, problems, notes };
    }

    const { versionId, key: written, ...read } = document;
    const patient = addressee.own?.patient;
    // A version may have gained or lost its number.
    const known = isOwnId ? this.forms.hers(patient, name) : undefined;
    const isNamed = (name.number ?? name.id) !== undefined;
    const identity = isNamed ? { resource: name.id, unique } : undefined;
    const version = { ...read, key: known?.key ?? this.forms.keyOf(written), identity };
    if (grants(version) && !mayGrant(addressee)) refuse(NOT_ONE);
    else if (addressee.isRetired) notes.push({ path: `${path}.patient`, message: RETIRED });
    const isRevision = revisionOf(resource)?.time !== undefined;
    const arrival = { path, form: written, addressee, version, versionId, isRevision, name };
    return { arrival, endings: [], isErased: false, problems, notes };
  }

  #whom(placed: Placed, given: unknown): Whom {
    const { desk } = this;
    const mapped = lookUp(desk.mapping?.patients, namesIn(given));
    if (mapped) return whomByNumbers(desk, [mapped]);
    const isShared = isObject(given) && isSharedNumber(given.identifier);
    const element = isShared ? { ...given, identifier: undefined } : given;
    const beside = [readIdentifier(field(element, 'identifier')) ?? []].flat();
    const reference = textField(element, 'reference') ?? '';
    const contained = reference.startsWith('#') ? resolve(placed, reference) : undefined;
    if (isResource(contained) && contained.resourceType === 'Patient') {
      const { identifiers, details } = describePatient(contained);
      return whomByNumbers(desk, [...beside, ...identifiers], details.birthDate);
    }

    const subject = followReference(element, placed.resource);
    if (subject.kind === 'none') return { problem: NOT_ONE };
    const server = serverOf(placed.fullUrl);
    const owner = this.owners.of({ bundle: placed.bundle, server, subject });
    // She may have been enrolled afresh since.
    const afresh = 'erased' in owner && beside.length > 0 ? whomByNumbers(desk, beside) : owner;
    return 'own' in afresh ? afresh : whomByOwner(desk, owner);
  }

  #assetsOf(patient: string | undefined, name: string): string[] {
    const { mirror, institution } = this.desk;
    return (patient === undefined ? [] : mirror.list(assets, patient))
      .filter(
        ({ holder, fhir }) =>
          holder === institution && [fhir?.record, fhir?.fullUrl].includes(name),
      )
      .map(({ id }) => id);
  }

  /** The source has changed the form, or given it to someone else, and so no longer stands by that. */
  #endings(placed: Placed, name: FormName, whom: Whom, unique: boolean, date?: number): Arrival[] {
    const patient = 'id' in whom ? whom.own?.patient : undefined;
    const updatedAt = Math.max(revisionOf(placed.resource)?.time ?? -Infinity, date ?? -Infinity);
    const all = this.forms
      .named(name, patient)
      .filter(({ form }) => form.active && (form.resource ?? name.id) === name.id);
    const isAnothers = !('problem' in whom);
    const isOver = textField(placed.resource, 'status') !== 'active';
    return all
      .filter(({ patient: bearer, form }) => {
        const isSame = bearer === patient || (all.length === 1 && (unique || form.date === date));
        const winsTie = isOver || (isAnothers && bearer !== patient);
        const isLater = updatedAt > form.updatedAt || (winsTie && updatedAt === form.updatedAt);
        return isSame && (isLater || (isOver && updatedAt === -Infinity));
      })
      .flatMap((one) => this.forms.ending(one, placed.path));
  }
}
