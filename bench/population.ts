// Fills a data folder through the real contract, ledger and vault. Only HTTP is left out, and the
// batches are larger than a serving node's.
import type { Account } from '../src/contract/core/caller.js';
import { PlacetNode } from '../src/service/node.js';
import { nodeLimits } from '../src/service/settings.js';
import { INSTITUTION, type Site } from './embedded-node.js';
import { identifierOf } from './hospital.js';
import { times } from './load.js';

const AT_ONCE = 4_000;
const LIGHT = { weight: 0.05 };
const HOSPITAL: Account = { kind: 'institution', id: INSTITUTION };

export interface Population {
  readonly patients: number;
  /** By purpose: how many of them, spread evenly, consent to it as well. */
  readonly cohorts?: Readonly<Record<string, number>>;
}

/** Everyone has a lab result, with their own number for its value, and a grant for treatment. */
export function populate(site: Site, { patients, cohorts = {} }: Population) {
  return enrolAll(
    site,
    patients,
    (index) => `Patient ${index}`,
    async ({ batcher, replica }, id, index) => {
      const purposes = Object.entries(cohorts).flatMap(([purpose, size]) =>
        index % Math.floor(patients / size) === 0 ? purpose : [],
      );
      const content = Buffer.from(JSON.stringify({ value: index }));
      const asset = { dataTypes: ['lab-result'], blob: 'lab', size: content.length };
      await replica.vault.putFor(id, asset.blob, content, async () => {
        const added = { patient: id, assets: [asset], relabelled: [] };
        await Promise.all([
          batcher.submit(HOSPITAL, 'importAssets', added, LIGHT),
          ...['treatment', ...purposes].map((purpose) => {
            const grant = { effect: 'grant', purpose, to: '2099' } as const;
            return batcher.submit({ kind: 'patient', id }, 'updateConsent', grant, LIGHT);
          }),
        ]);
        return asset;
      });
    },
  );
}

/** @param more what else each is given, once she has this id */
export function enrolAll(
  site: Site,
  patients: number,
  nameOf: (index: number) => string,
  more?: (node: PlacetNode, id: string, index: number) => Promise<void>,
) {
  return withNode(site, async (node) => {
    const enrol = async (index: number) => {
      const person = { identifiers: [identifierOf(index)], name: nameOf(index), aliases: [] };
      const match = await node.batcher.submit(HOSPITAL, 'importPatient', person, LIGHT);
      if ('conflict' in match) throw new Error(`Patient ${index} is held back`);
      await more?.(node, match.patient, index);
    };
    for (let first = 0; first < patients; first += AT_ONCE) {
      const count = Math.min(AT_ONCE, patients - first);
      await times(count, (turn) => enrol(first + turn), count);
    }
  });
}

/** Opens the folder in this process, while no other serves it. */
export async function withNode<T>({ data }: Site, use: (node: PlacetNode) => Promise<T>) {
  const node = await PlacetNode.open({ data, limits: nodeLimits.parse({ queuedCommands: 1e6 }) });
  try {
    return await use(node);
  } finally {
    await node.close();
  }
}
