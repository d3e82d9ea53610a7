import type { Requester } from '../consent/decision.js';
import type { Disclosed } from '../contract/access.js';
import { pseudonymFor, recordPseudonym } from '../contract/people.js';
import { compound } from '../contract/table.js';
import type { Asset, Patient } from '../contract/tables.js';
import { PlacetError } from '../errors.js';
import { meets, type Criteria } from '../fhir/criteria.js';
import { pseudonymise, type Mask } from '../fhir/pseudonyms.js';
import { parseJson, stringifyJson } from '../input/json.js';
import { decodeText } from '../input/text.js';
import type { PointedAt } from './identity/pointed-at.js';
import type { Content } from './pointers.js';
import type { Records } from './records.js';
import type { Vault } from './vault.js';

/** @param maskedFor the requester of a cohort, who gets it under a pseudonym */
export type Reader = (released: Disclosed, maskedFor?: Requester) => Promise<Content>;

/** The content of the assets that this node holds. Callers must have committed the release. */
export class Shelf {
  constructor(
    private readonly vault: Vault,
    private readonly records: Records,
    private readonly pointedAt: PointedAt,
    private readonly jsonDepth: number,
  ) {}

  /**
   * Reads the assets of one release. They share their masks, which are costly to compile. The next
   * release must not, since more may be known of her by then.
   */
  reader(): Reader {
    const masks = new Map<string, Mask>();
    const maskOf = (patient: Patient, holder: string, requester: Requester) => {
      const key = compound(patient.id, holder, requester.processor, requester.purpose);
      const mask = masks.get(key) ?? this.#maskFor(patient, holder, requester);
      masks.set(key, mask);
      return mask;
    };
    return async (released, maskedFor) => {
      const { patient, asset } = released;
      const content = await this.#read(released);
      if (!maskedFor) return content;
      return this.#masked(asset, content, maskOf(patient, asset.holder, maskedFor));
    };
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

  async #read({ patient, asset, entry }: Disclosed): Promise<Content> {
    const stored = this.vault.read(patient.id, asset);
    if (asset.pointer) return this.pointedAt.fetch(patient, asset, stored.toString(), entry);
    return { type: typeOf(asset), bytes: stored };
  }

  #masked(asset: Asset, content: Content, mask: Mask): Content {
    const json = this.asJson(content);
    if (json === undefined) {
      throw new PlacetError('cannot-pseudonymise', 'Only JSON can be released to a cohort');
    }
    const type = asset.pointer ? 'application/json' : content.type;
    return { type, bytes: Buffer.from(stringifyJson(pseudonymise(json, mask))) };
  }

  #maskFor(patient: Patient, holder: string, requester: Requester): Mask {
    return {
      pseudonym: pseudonymFor(patient, requester),
      name: patient.name,
      identifiers: patient.identifiers,
      ...this.records.wholeProfile(patient, holder),
      recordId: (id) => recordPseudonym(patient, requester, id),
    };
  }
}

const typeOf = ({ file, fhir }: Asset) =>
  file?.type ?? (fhir ? 'application/fhir+json' : 'application/json');
