// An export's `deleted` file: the copies that the caller has been obliged to delete since.
import { verdictNow } from '../../contract/access/recheck.js';
import type { Access } from '../../contract/access/tables.js';
import { copiesOf, termsKey } from '../../contract/obligations/copies.js';
import {
  obligationLists,
  obligations,
  type Obligation,
} from '../../contract/obligations/tables.js';
import { patients } from '../../contract/patients/tables.js';
import { ReleaseBook } from '../../contract/records/releases.js';
import { assets } from '../../contract/records/tables.js';
import { giveWay, mapInSlices } from '../../input/give-way.js';
import { inPages, type Mirror } from '../../service/storage/mirror.js';
import { nameOfCopy } from '../views/obligation.js';

/** A line for each obligation, newest first. */
export async function* deletedLines(
  mirror: Mirror,
  access: Access,
  { since, types }: { since: number; types?: readonly string[] },
): AsyncGenerator<string> {
  const { processor } = access.requester;
  const scan = (after: string) => mirror.scan(obligationLists, processor, after, { reverse: true });
  for (const page of inPages(scan, 100)) {
    for (const obligation of page.flatMap(
      ({ id }) => mirror.get(obligations, processor, id) ?? [],
    )) {
      if (obligation.createdAt < since) return;
      if (termsKey(obligation) !== termsKey(access)) continue;
      const names = (await namesIn(mirror, access, obligation)).filter((name) =>
        [...(types ?? [name]), 'Patient'].some((type) => `${name}/`.startsWith(`${type}/`)),
      );
      const entry = names.map((url) => ({ request: { method: 'DELETE', url } }));
      if (entry.length === 0) continue;
      yield `${JSON.stringify({ resourceType: 'Bundle', type: 'transaction', entry })}\n`;
    }
    await giveWay();
  }
}

/** Without what she has shared again, which the export has. */
async function namesIn(mirror: Mirror, access: Access, obligation: Obligation): Promise<string[]> {
  const { patient, pseudonym = '' } = obligation;
  const verdict = verdictNow(mirror, mirror.now(), access, patient);
  const names = await mapInSlices(
    copiesOf(new ReleaseBook(mirror), obligation),
    ({ asset: id }) => {
      const asset = mirror.get(assets, patient, id);
      return asset && verdict?.allows(asset) ? [] : (nameOfCopy(mirror, obligation, id) ?? []);
    },
  );
  // An erasure takes the key from which her records' ids were made.
  const herself = mirror.get(patients, patient) ? [] : [`Patient/${pseudonym}`];
  return [...new Set([...names.flat(), ...herself])];
}
