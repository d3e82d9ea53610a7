import { LosslessNumber } from 'lossless-json';
import { setOf } from './json.js';
import { Redactor } from './redactor.js';
import { identifiersInQuery, parseReference, type Identifier } from './reference.js';
import { normaliseReference } from './resource.js';
import { partsOfName } from './traits.js';

export interface Mask {
  readonly pseudonym: string;
  readonly name: string;
  readonly identifiers: readonly { readonly system: string; readonly value: string }[];
  /** References that name the patient, such as `Patient/1` and `urn:uuid:...`. */
  readonly aliases: readonly string[];
  /** From `traitsOf`. */
  readonly traits: readonly string[];
  /** A keyed one-way map. */
  recordId(id: string): string;
}

const UUID = String.raw`[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}`;

/** A list, because Sulfamethoxazole/Trimethoprim800 has the shape of a reference too. */
const QUOTED_TYPES = setOf(`
  AllergyIntolerance Appointment Binary CarePlan Claim Condition Coverage Device DiagnosticReport
  DocumentReference Encounter ExplanationOfBenefit Goal ImagingStudy Immunization
  MedicationAdministration MedicationDispense MedicationRequest MedicationStatement Observation
  Patient Practitioner Procedure QuestionnaireResponse RelatedPerson ServiceRequest Specimen
`);

/** A UUID, or a reference such as Observation/a17, quoted in text. */
const QUOTED_ID = new RegExp(
  String.raw`${UUID}|\b(?:${[...QUOTED_TYPES].join('|')})/(?=[\w-]{0,63}\d)[\w-]{1,64}`,
  'g',
);

/** A mask, compiled: what becomes of each single text, id and reference. */
export class Disguise {
  readonly pseudonym: string;
  readonly #mask: Mask;
  readonly #aliases: ReadonlySet<string>;
  readonly #aliasIds: ReadonlySet<string>;
  readonly #identifierValues: ReadonlySet<string>;
  readonly #everyTrait: Redactor;
  readonly #distinctiveTraits: Redactor;

  constructor(mask: Mask, furtherTraits: readonly string[] = []) {
    this.pseudonym = mask.pseudonym;
    this.#mask = mask;
    this.#aliases = new Set(mask.aliases.map(normaliseReference));
    this.#aliasIds = new Set(
      mask.aliases.map(parseReference).flatMap((target) => ('id' in target ? target.id : [])),
    );
    this.#identifierValues = new Set(mask.identifiers.map(({ value }) => value));
    const traits = [
      ...partsOfName(mask.name),
      ...this.#identifierValues,
      ...this.#aliasIds,
      ...mask.traits,
      ...furtherTraits,
    ];
    this.#everyTrait = new Redactor(traits, mask.pseudonym);
    const distinctive = traits.filter((trait) => !/^(\p{L}*|\d{1,4})$/u.test(trait));
    this.#distinctiveTraits = new Redactor(distinctive, mask.pseudonym);
  }

  /** Free text. */
  text(text: string): string {
    let result = '';
    let copied = 0;
    // New ids are kept from the redactor, which could find a short trait among their digits.
    for (const { 0: quoted, index } of text.matchAll(QUOTED_ID)) {
      result += this.#everyTrait.redact(text.slice(copied, index));
      result += quoted.includes('/') ? this.reference(quoted) : this.#uuid(quoted);
      copied = index + quoted.length;
    }
    return result + this.#everyTrait.redact(text.slice(copied));
  }

  /** Text from a vocabulary, where a lone "white" is the blood cell and not Mrs White. */
  term(text: string): string {
    return this.#distinctiveTraits.redact(text);
  }

  id(id: string): string {
    return this.#mask.recordId(id.trim());
  }

  identifierValue(value: string): string {
    return this.#identifierValues.has(value.trim()) ? this.pseudonym : this.id(value);
  }

  isIdentifier(value: unknown, minimumLength = 1): boolean {
    const isScalar =
      typeof value === 'string' || typeof value === 'number' || value instanceof LosslessNumber;
    const text = isScalar ? value.toString() : '';
    return text.length >= minimumLength && this.#identifierValues.has(text);
  }

  isPatientIdentifier({ system, value }: Identifier): boolean {
    return this.#mask.identifiers.some((own) => own.system === system && own.value === value);
  }

  isPatientId(id: string): boolean {
    return this.#aliasIds.has(id);
  }

  reference(reference: string): string {
    const patient = `Patient/${this.pseudonym}`;
    if (this.#aliases.has(normaliseReference(reference))) return patient;
    const target = parseReference(reference);
    switch (target.form) {
      case 'contained':
        return target.id === '' ? '#' : `#${this.id(target.id)}`;
      case 'urn':
        return this.isPatientId(target.id) ? patient : `urn:uuid:${this.id(target.id)}`;
      case 'literal':
        if (target.type === 'Patient' && this.isPatientId(target.id)) return patient;
        return `${this.#typeName(target.type)}/${this.id(target.id)}`;
      case 'conditional': {
        const [identifier] = identifiersInQuery(target.query);
        if (target.type === 'Patient' && identifier && this.isPatientIdentifier(identifier)) {
          return patient;
        }
        return `${this.#typeName(target.type)}/${this.id(identifier?.value ?? target.query)}`;
      }
      case 'unknown':
        return this.id(reference);
    }
  }

  #uuid(uuid: string): string {
    return this.isPatientId(uuid) ? this.pseudonym : this.identifierValue(uuid);
  }

  /** In a malformed reference such as files/Beatty/1, what looks like a type is a name. */
  #typeName(type: string): string {
    return type === 'Patient' || this.#everyTrait.redact(type) === type ? type : 'Resource';
  }
}
