import { identifiersInQuery, parseReference, type Identifier } from '../resources/reference.js';
import { normaliseReference } from '../resources/resource.js';
import { R4_TYPES } from '../resources/resource-types.js';
import { BirthDates } from './birth-date.js';
import { matchesOf, numbersIn, referencesQuotedIn, uidsIn, urlsIn, UUID } from './id-shapes.js';
import { scalarText } from './identifying-elements.js';
import { Redactor, replace, tokensOf, type Found, type Replacement } from './redactor.js';
import { SourceIds } from './source-ids.js';
import { partsOfName } from './traits.js';

/** What identifies a patient in one holder's records, and must be kept out of cohorts. */
export interface Profile {
  /** References that name the patient, such as `Patient/1` and `urn:uuid:...`. */
  readonly aliases: readonly string[];
  /** From `traitsOf`. */
  readonly traits: readonly string[];
  /** From `sourceIdsOf`, for all her records: one may quote a number that only another declares. */
  readonly sourceIds?: readonly string[];
}

export interface Mask extends Profile {
  readonly pseudonym: string;
  readonly name: string;
  readonly identifiers: readonly { readonly system: string; readonly value: string }[];
  /** A keyed one-way map. */
  recordId(id: string): string;
}

/** A mask, compiled. This is costly, and is shared by all assets of a release. */
export function compile(mask: Mask) {
  const aliasIds = new Set(
    mask.aliases.map(parseReference).flatMap((target) => ('id' in target ? target.id : [])),
  );
  const identifierValues = new Set(mask.identifiers.map(({ value }) => value));
  return {
    mask,
    aliasIds,
    identifierValues,
    recordIds: new Map<string, string>(),
    aliases: new Set(mask.aliases.map(normaliseReference)),
    traits: compileTraits([
      ...partsOfName(mask.name),
      ...identifierValues,
      ...aliasIds,
      ...mask.traits,
    ]),
    sourceIds: new SourceIds(mask.sourceIds ?? []),
  };
}
export type CompiledMask = ReturnType<typeof compile>;

function compileTraits(traits: readonly string[]) {
  const distinctive = traits.filter((trait) => !/^(\p{L}*|\d{1,4})$/u.test(trait));
  return {
    every: new Redactor(traits),
    distinctive: new Redactor(distinctive),
    birthDates: new BirthDates(traits),
  };
}

/** What becomes of each single text, id and reference of one asset. */
export class Masker {
  readonly pseudonym: string;
  readonly #her: CompiledMask;
  readonly #traits: readonly CompiledMask['traits'][];
  readonly #sourceIds: readonly SourceIds[];

  /** @param own what the asset itself makes known: its ids, and the traits of people in it */
  constructor(her: CompiledMask, own: { sourceIds: string[]; traits: string[] }) {
    this.pseudonym = her.mask.pseudonym;
    this.#her = her;
    this.#traits = own.traits.length > 0 ? [her.traits, compileTraits(own.traits)] : [her.traits];
    this.#sourceIds = [her.sourceIds, new SourceIds(own.sourceIds)];
  }

  /** Free text. */
  text(text: string): string {
    return replace(text, [
      ...this.#quotedReferences(text),
      ...this.#asSourceIds(uidsIn(text)),
      ...this.#known(text, 'every'),
      ...urlsIn(text).map((url) => ({ ...url, by: () => this.#url(url.value) })),
      ...this.#asSourceIds(numbersIn(text)),
    ]);
  }

  /** Text from a vocabulary, where a lone "white" is the blood cell and not Mrs White. */
  term(text: string): string {
    return replace(text, this.#known(text, 'distinctive'));
  }

  /** A code that may be the source's own. Some systems number their codes under their own OID. */
  code(code: string, system = ''): string {
    // Sources also give "unknown" as an identifier.
    if (this.isIdentifier(code, 5) && !/^[a-z]+$/.test(code)) return this.pseudonym;
    const root = `${system.replace(/^urn:oid:/, '')}.`;
    return replace(code, [
      ...this.#quotedReferences(code),
      ...this.#asSourceIds(uidsIn(code).filter(({ value }) => !value.startsWith(root))),
      ...this.#known(code, 'distinctive'),
    ]);
  }

  /** The name of a numbering. A UUID or a last long number in it is that of one thing. */
  identifierSystem(system: string): string {
    const ids = [...matchesOf(system, UUID), ...matchesOf(system, /(?<=\/)\d{8,}$/g)];
    return replace(system, [...this.#asSourceIds(ids), ...this.#known(system, 'distinctive')]);
  }

  id(id: string): string {
    const { recordIds, mask } = this.#her;
    const masked = recordIds.get(id) ?? mask.recordId(id.trim());
    recordIds.set(id, masked);
    return masked;
  }

  identifierValue(value: string): string {
    return this.#her.identifierValues.has(value.trim()) ? this.pseudonym : this.id(value);
  }

  /** An id, number or UID that stands elsewhere than in an `id` or an Identifier. */
  sourceId(value: string): string {
    const [, scheme = '', id = ''] = /^(urn:(?:uuid|oid):)?(.*)$/is.exec(value.trim()) ?? [];
    return scheme + (this.isPatientId(id) ? this.pseudonym : this.identifierValue(id));
  }

  isSourceId(value: string): boolean {
    return this.isPatientId(value) || this.#sourceIds.some((ids) => ids.has(value));
  }

  isIdentifier(value: unknown, minimumLength = 1): boolean {
    const text = scalarText(value) ?? '';
    return text.length >= minimumLength && this.#her.identifierValues.has(text);
  }

  isOnBirthDate(date: string): boolean {
    return this.#traits.some(({ birthDates }) => birthDates.has(date));
  }

  isPatientIdentifier({ system, value }: Identifier): boolean {
    return this.#her.mask.identifiers.some((own) => own.system === system && own.value === value);
  }

  isPatientId(id: string): boolean {
    return this.#her.aliasIds.has(id);
  }

  reference(reference: string): string {
    const patient = `Patient/${this.pseudonym}`;
    if (this.#her.aliases.has(normaliseReference(reference))) return patient;
    const target = parseReference(reference);
    switch (target.form) {
      case 'contained':
        return target.id === '' ? '#' : `#${this.id(target.id)}`;
      case 'urn':
        return this.isPatientId(target.id) ? patient : `urn:uuid:${this.id(target.id)}`;
      case 'literal':
        if (target.type === 'Patient' && this.isPatientId(target.id)) return patient;
        return `${typeName(target.type)}/${this.id(target.id)}`;
      case 'conditional': {
        const [identifier] = identifiersInQuery(target.query);
        if (target.type === 'Patient' && identifier && this.isPatientIdentifier(identifier)) {
          return patient;
        }
        return `${typeName(target.type)}/${this.id(identifier?.value ?? target.query)}`;
      }
      case 'unknown':
        return this.id(reference);
    }
  }

  /** Her traits and the ids that are known, in that order of precedence. */
  #known(text: string, which: 'every' | 'distinctive'): Replacement[] {
    const tokens = tokensOf(text);
    const traits = this.#traits.flatMap((compiled) => [
      ...compiled[which].find(tokens),
      ...compiled.birthDates.find(text, tokens),
    ]);
    return [
      ...traits.map((found) => ({ ...found, by: () => this.pseudonym })),
      ...this.#asSourceIds(this.#sourceIds.flatMap((ids) => ids.find(text, tokens))),
    ];
  }

  #asSourceIds(all: readonly Found[]): Replacement[] {
    return all.map((found) => ({ ...found, by: () => this.sourceId(found.value) }));
  }

  #quotedReferences(text: string): Replacement[] {
    return referencesQuotedIn(text)
      .filter(({ value }) => /\d/.test(value) || this.isSourceId(value.split('/')[1] ?? ''))
      .map((found) => ({ ...found, by: () => this.reference(found.value) }));
  }

  #url(url: string): string {
    const target = parseReference(url);
    return 'type' in target && R4_TYPES.has(target.type) ? this.reference(url) : this.id(url);
  }
}

/** In a malformed reference such as files/Beatty/1, what looks like a type is a name. */
const typeName = (type: string) => (R4_TYPES.has(type) ? type : 'Resource');
