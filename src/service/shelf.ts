import type { Requester } from '../consent/decision.js';
import { pseudonymFor, recordPseudonym } from '../contract/people.js';
import type { Asset, Patient } from '../contract/tables.js';
import { PlacetError } from '../errors.js';
import { meets, type Criteria } from '../fhir/criteria.js';
import { pseudonymise, type Mask } from '../fhir/pseudonyms.js';
import { parseJson, stringifyJson } from '../input/json.js';
import { decodeText } from '../input/text.js';
import type { Content, Pointers } from './pointers.js';
import type { Records } from './records.js';
import type { Vault } from './vault.js';

/** The content of the assets that this node holds. Callers must have committed the release. */
export class Shelf {
  /** Compiling a mask is costly, and a page has the same patient object many times over. */
  readonly #masks = new WeakMap<Patient, Map<string, Mask>>();

  constructor(
    private readonly vault: Vault,
    private readonly records: Records,
    private readonly pointers: Pointers,
    private readonly jsonDepth: number,
  ) {}

  /** @param maskedFor the requester of a cohort, who gets it under a pseudonym */
  async read(patient: Patient, asset: Asset, maskedFor?: Requester): Promise<Content> {
    const stored = this.vault.read(patient.id, asset);
    const content = asset.pointer
      ? await this.pointers.fetch(asset.holder, stored.toString())
      : { type: typeOf(asset), bytes: stored };
    if (!maskedFor) return content;

    const json = this.asJson(content);
    if (json === undefined) {
      throw new PlacetError('cannot-pseudonymise', 'Only JSON can be released to a cohort');
    }
    const masked = pseudonymise(json, this.#maskFor(patient, asset.holder, maskedFor));
    const type = asset.pointer ? 'application/json' : content.type;
    return { type, bytes: Buffer.from(stringifyJson(masked)) };
  }

  /** JSON's `true` or `false`. Callers must have committed a listing that allows the asset. */
  test(patient: Patient, asset: Asset, criteria: Criteria): Content {
    const stored = asset.fhir && this.vault.read(patient.id, asset).toString();
    const isMet = stored !== undefined && meets(JSON.parse(stored), criteria);
    return { type: 'application/json', bytes: Buffer.from(String(isMet)) };
  }

  /** Undefined for content that is not JSON. */
  asJson({ type, bytes }: Content): unknown {
    try {
      return /json/i.test(type) ? parseJson(decodeText(bytes), this.jsonDepth) : undefined;
    } catch {
      return undefined;
    }
  }

  #maskFor(patient: Patient, holder: string, requester: Requester): Mask {
    const pseudonym = pseudonymFor(patient, requester);
    const masks = this.#masks.get(patient) ?? new Map<string, Mask>();
    const mask = masks.get(pseudonym + holder) ?? {
      pseudonym,
      name: patient.name,
      identifiers: patient.identifiers,
      ...this.records.wholeProfile(patient, holder),
      recordId: (id) => recordPseudonym(patient, requester, id),
    };
    this.#masks.set(patient, masks.set(pseudonym + holder, mask));
    return mask;
  }
}

const typeOf = ({ file, fhir }: Asset) =>
  file?.type ?? (fhir ? 'application/fhir+json' : 'application/json');
