import type { AssetFacts } from '../../consent/decision.js';
import { Table } from '../core/table.js';
import type { Revision } from './revision.js';

export interface Asset extends AssetFacts {
  readonly version: number;
  readonly addedAt: number;
  /** The first release that can have met it as it is. Absent, the very first. */
  readonly since?: number;
  /** The institution whose vault has the content, and its name there. */
  readonly holder: string;
  readonly blob: string;
  /** The former record under whose key the content lies, after a merge. */
  readonly origin?: string;
  readonly size: number;
  /** Set when she, or a delegate of hers, added it. */
  readonly own?: true;
  /** That delegate. */
  readonly addedBy?: string;
  /** Set when the content is a file of hers, and not JSON. */
  readonly file?: { readonly name: string; readonly type: string };
  /** Set when the vault holds only an address on the holder's own server. */
  readonly pointer?: boolean;
  /** The processor who filed a pointer, and whether they were care staff then. */
  readonly filedBy?: { readonly processor: string; readonly inCare: boolean };
  /** Set when its holder has said in a review that it is hers. */
  readonly confirmed?: true;
  /** The patient's own sensitive type, and the `dataTypes` that it would have without. */
  readonly mark?: { readonly dataType: string; readonly labels: readonly string[] };
  /** The keys of what it refers to that is nobody's record, whether or not that has come. */
  readonly leadsTo?: readonly string[];
  /** Set for her copy of such a thing. */
  readonly companion?: {
    /** What its holder knows it by. */
    readonly of: string;
    readonly keys: readonly string[];
    /** For a Provenance: the keys of the records that it is about. */
    readonly follows?: readonly string[];
  };
  /** Set for a FHIR resource. */
  readonly fhir?: {
    readonly type?: string;
    readonly record?: string;
    readonly fullUrl?: string;
    /** For an imported one: what makes a later resource a new version of it. */
    readonly source?: string;
    /** The other sources under which the same record has come. */
    readonly also?: readonly string[];
    /** A hash of each of its business identifiers. */
    readonly identifiers?: readonly string[];
    readonly revision?: Revision;
    /** Set when its id may mean something only within the Bundle that it came in. */
    readonly local?: true;
  };
}
/** Written only through `history.ts`. */
export const assets = Table.ofParty<Asset>('asset', 'keyed');
export const earlierAssets = Table.ofParty<Asset>('earlierAsset', 'keyed');
