import type { Requester } from '../../consent/decision.js';
import type { Disclosed } from '../../contract/access/access.js';
import { compound } from '../../contract/core/table.js';
import { consortiumOf } from '../../contract/governance/consortium.js';
import type { Patient } from '../../contract/patients/tables.js';
import { dependsOnTable, labellingOf } from '../../contract/records/labelling.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { PlacetError } from '../../errors.js';
import { meets, type Criteria } from '../../fhir/search/criteria.js';
import { Isolated } from '../isolation/isolated.js';
import { jsonIn, type Content } from '../pointers/content.js';
import type { PointedAt } from '../pointers/pointer-check.js';
import type { PointerLabels } from '../pointers/pointer-labels.js';
import type { Replica } from '../storage/replica.js';
import type { Records } from '../whole-record/records.js';
import { Masking } from './masking.js';

/** Masking this much takes up to a tenth of a second. */
const MASKED_HERE_BYTES = 128 << 10;
/** Enough for the largest asset that a node can be set to take. */
const MASKING_CAPS = { milliseconds: 15 * 60_000, memoryBytes: 8 * 2 ** 30 };

/** @param maskedFor the requester of a cohort, who gets it under a pseudonym */
export type Reader = (released: Disclosed, maskedFor?: Requester) => Promise<Content>;

/** The content of the assets that this node holds. Callers must have committed the release. */
export class ContentReader {
  readonly #isolated = new Isolated(MASKING_CAPS);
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
    const maskings = new Map<string, Masking>();
    return async (released, requester) => {
      const { patient, asset } = released;
      const content = await this.#read(released);
      if (!requester) return content;
      const key = compound(patient.id, asset.holder, requester.processor, requester.purpose);
      const masking = maskings.get(key) ?? this.#maskingFor(patient, asset.holder, requester);
      maskings.set(key, masking);
      if (content.bytes.length <= MASKED_HERE_BYTES) return masking.of(asset, content);
      const hers = asset.fhir || asset.pointer ? masking.hers() : [];
      return this.#isolated.run('mask', { disguise: masking.disguise, hers, asset, content });
    };
  }

  /** JSON's `true` or `false`. Callers must have committed a listing that allows the asset. */
  test(patient: Patient, asset: Asset, criteria: Criteria): Content {
    const stored = asset.fhir && this.#stored(patient, asset).toString();
    const isMet = stored !== undefined && meets(JSON.parse(stored), criteria);
    return { type: 'application/json', bytes: Buffer.from(String(isMet)) };
  }

  /** Undefined for content that is not JSON. */
  asJson(content: Content): unknown {
    return jsonIn(content, this.jsonDepth);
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

  #maskingFor(patient: Patient, holder: string, requester: Requester): Masking {
    const { replica, records, jsonDepth } = this;
    const disguise = {
      patient,
      requester,
      jsonDepth,
      profile: records.wholeProfile(patient, holder),
    };
    return new Masking(disguise, () => replica.mirror.list(assets, patient.id));
  }
}

const notReady = () =>
  new PlacetError('source-unavailable', 'The node that holds this asset is starting; try again');

const typeOf = ({ file, fhir }: Asset) =>
  file?.type ?? (fhir ? 'application/fhir+json' : 'application/json');
