// One asset's content under a pseudonym.
import type { Requester } from '../../consent/decision.js';
import { pseudonymFor, recordPseudonym } from '../../contract/patients/pseudonyms.js';
import type { Patient } from '../../contract/patients/tables.js';
import type { Asset } from '../../contract/records/tables.js';
import { PlacetError } from '../../errors.js';
import { pseudonymise, type Mask, type Profile } from '../../fhir/pseudonyms/pseudonyms.js';
import { isResource } from '../../fhir/resources/resource.js';
import { stringifyJson } from '../../input/json/json.js';
import { jsonIn, type Content } from '../pointers/content.js';
import { CompanionNames } from '../whole-record/companion-names.js';

/** What a mask is made from. It is plain data, so another process can make the same. */
export interface Disguise {
  readonly patient: Patient;
  readonly requester: Requester;
  readonly profile: Profile;
  readonly jsonDepth: number;
}

/** For the assets of one patient, holder and requester. It is costly to set up. */
export class Masking {
  readonly #mask: Mask;
  readonly #names: CompanionNames;

  /** @param hers all her assets */
  constructor(
    readonly disguise: Disguise,
    readonly hers: () => readonly Asset[],
  ) {
    const { patient, requester, profile } = disguise;
    this.#names = new CompanionNames(hers);
    this.#mask = {
      pseudonym: pseudonymFor(patient, requester),
      name: patient.name,
      identifiers: patient.identifiers,
      ...profile,
      recordId: (id) => recordPseudonym(patient, requester, id),
    };
  }

  of(asset: Asset, content: Content): Content {
    const json = jsonIn(content, this.disguise.jsonDepth);
    if (json === undefined) {
      throw new PlacetError('cannot-pseudonymise', 'Only JSON can be released to a cohort');
    }
    // A cohort has neither URNs nor searches, by which a reference could still find its target.
    if (isResource(json)) this.#names.rename(asset, json, (target) => target.fhir?.record);
    const type = asset.pointer ? 'application/json' : content.type;
    return { type, bytes: Buffer.from(stringifyJson(pseudonymise(json, this.#mask))) };
  }
}
