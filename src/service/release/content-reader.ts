import type { Requester } from '../../consent/decision.js';
import type { Disclosed } from '../../contract/access/access.js';
import { compound } from '../../contract/core/table.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import { pseudonymFor, recordPseudonym } from '../../contract/patients/pseudonyms.js';
import type { Patient } from '../../contract/patients/tables.js';
import { dependsOnTable, labellingOf } from '../../contract/records/labelling.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { PlacetError } from '../../errors.js';
import { pseudonymise, type Mask } from '../../fhir/pseudonyms/pseudonyms.js';
import { isResource } from '../../fhir/resources/resource.js';
import { meets, type Criteria } from '../../fhir/search/criteria.js';
import { decodeText } from '../../input/bytes/text.js';
import { parseJson, stringifyJson } from '../../input/json/json.js';
import type { Content } from '../pointers/content.js';
import type { PointedAt } from '../pointers/pointer-check.js';
import type { PointerLabels } from '../pointers/pointer-labels.js';
import type { Replica } from '../storage/replica.js';
import { CompanionNames } from '../whole-record/companion-names.js';
import type { Records } from '../whole-record/records.js';

/** @param maskedFor the requester of a cohort, who gets it under a pseudonym */
export type Reader = (released: Disclosed, maskedFor?: Requester) => Promise<Content>;

/** The content of the assets that this node holds. Callers must have committed the release. */
export class ContentReader {
  #pointerLabels: PointerLabels | undefined;

  constructor(
    private readonly replica: Replica,
    private readonly records: Records,
    private readonly pointedAt: PointedAt,
    private readonly jsonDepth: number,
  ) {}

  /** Another member can ask before this node can submit anything, and is told to try again. */
  open(pointerLabels: PointerLabels): void {
    this.#pointerLabels = pointerLabels;
  }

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
    const names = new Map<string, CompanionNames>();
    const namesOf = ({ id }: Patient) => {
      const known = names.get(id) ?? new CompanionNames(() => this.replica.mirror.list(assets, id));
      names.set(id, known);
      return known;
    };
    return async (released, maskedFor) => {
      const { patient, asset } = released;
      const content = await this.#read(released);
      if (!maskedFor) return content;
      return this.#masked(
        asset,
        content,
        maskOf(patient, asset.holder, maskedFor),
        namesOf(patient),
      );
    };
  }

  /** JSON's `true` or `false`. Callers must have committed a listing that allows the asset. */
  test(patient: Patient, asset: Asset, criteria: Criteria): Content {
    const stored = asset.fhir && this.#stored(patient, asset).toString();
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

  async #read(released: Disclosed): Promise<Content> {
    const { patient, asset, entry } = released;
    const stored = this.#stored(patient, asset);
    if (!asset.pointer) return { type: typeOf(asset), bytes: stored };
    if (!this.#pointerLabels) throw notReady();
    const { content, values } = await this.pointedAt.fetch(
      patient,
      asset,
      stored.toString(),
      entry,
    );
    await this.#pointerLabels.check(released, content, values);
    return content;
  }

  #stored(patient: Patient, asset: Asset): Buffer {
    const { mirror, vault } = this.replica;
    // Until the ledger knows of a new table, decisions take the old labels for current.
    const isAnnounced = labellingOf(mirror, asset.holder) === this.records.labellingDigest;
    const isMember = consortiumOf(mirror).members.includes(asset.holder);
    if (dependsOnTable(asset) && isMember && !isAnnounced) throw notReady();
    return vault.read(patient.id, asset);
  }

  #masked(asset: Asset, content: Content, mask: Mask, names: CompanionNames): Content {
    const json = this.asJson(content);
    if (json === undefined) {
      throw new PlacetError('cannot-pseudonymise', 'Only JSON can be released to a cohort');
    }
    // A cohort has neither URNs nor searches, by which a reference could still find its target.
    if (isResource(json)) names.rename(asset, json, (target) => target.fhir?.record);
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

const notReady = () =>
  new PlacetError('source-unavailable', 'The node that holds this asset is starting; try again');

const typeOf = ({ file, fhir }: Asset) =>
  file?.type ?? (fhir ? 'application/fhir+json' : 'application/json');
