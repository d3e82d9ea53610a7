// The DELETE entries of a Bundle, such as those in a bulk export's `deleted` files.
import { compareRevisions, type Revision } from '../../contract/records/revision.js';
import { identifiersInQuery, parseReference, serverOf } from '../../fhir/resources/reference.js';
import { R4_TYPES } from '../../fhir/resources/resource-types.js';
import { hashOfIdentifier, isUniqueName } from '../../fhir/resources/versions.js';
import { giveWay } from '../../input/give-way.js';
import { printable } from '../../input/printable.js';
import type { Deleted } from '../../input/resources/bundle.js';
import type { Change } from '../../ledger/store.js';
import { INDEX } from '../storage/mirror-index.js';
import { chunksOf } from '../../input/chunks.js';
import { depart, type Departure } from './departures.js';
import type { Run } from './run.js';
import type { SharedStep } from './shared-step.js';
import { recordsNamed } from './stored.js';

export interface Deletion extends Deleted {
  readonly place: string;
}

/** Before any resource is filed: one that is in the same upload comes back only if it is newer. */
export async function applyDeletions(
  run: Run,
  shared: SharedStep,
  all: Iterable<() => Deletion>,
): Promise<void> {
  for (const chunk of chunksOf(all)) {
    const floors: Change[][] = [];
    const departures: Departure[] = [];
    for (const load of chunk) {
      await giveWay();
      const { place, ...deleted } = load();
      const found = judge(run, deleted);
      if ('problem' in found) {
        run.tally.report.resources += 1;
        run.tally.reject(place, found.problem);
        continue;
      }
      run.tally.report.deletions += 1;
      floors.push(found.floor);
      departures.push(...found.departures);
      const { name, server, revision } = found;
      const isShared = await shared.delete(name, server, revision);
      if (found.isUnknown && !isShared)
        run.tally.note(place, 'It deletes a record that was never imported');
    }
    await run.replica.notes.write(floors);
    await depart(run, departures);
  }
}

function nameIn(url: string): string | undefined {
  const target = parseReference(url);
  if (!('type' in target) || !R4_TYPES.has(target.type)) return undefined;
  if (target.form === 'literal')
    return url.includes('?') ? undefined : `${target.type}/${target.id}`;
  const [identifier, other] = identifiersInQuery(target.query);
  const isOne = identifier?.system && !other && !target.query.includes('&');
  return isOne ? INDEX.identifier(target.type, hashOfIdentifier(identifier)) : undefined;
}

type Verdict =
  | { problem: string }
  | {
      floor: Change[];
      departures: Departure[];
      isUnknown: boolean;
      name: string;
      server?: string;
      revision: Revision;
    };

function judge(run: Run, { url, fullUrl, at }: Deleted): Verdict {
  const { replica, source, floors } = run;
  const name = nameIn(url);
  if (name === undefined) {
    const shown = printable(url.replace(/\?.*/s, '?...'), 80);
    return { problem: `DELETE takes Type/id or Type?identifier=system|value, and not "${shown}"` };
  }
  const server = serverOf(url) ?? serverOf(fullUrl);
  const named = recordsNamed(replica, name, { ...run, server });
  const present = named.filter(({ asset }) => asset);
  const isSure = isUniqueName(name) || present.every((one) => server && one.server);
  const current = present.filter(({ gone }) => !gone);
  if (!isSure && new Set(current.map(({ patient }) => patient)).size > 1) {
    return {
      problem: 'Several patients have a record with the id that it deletes; retract it by hand',
    };
  }

  const stated = Date.parse(at ?? '');
  const isDated = !Number.isNaN(stated);
  // If it does not say when, it was before now.
  const revision = { time: isDated ? stated : replica.mirror.now() };
  // One that is in doubt may be another record, and waits for its review.
  const departures = (isSure || current.length === 0 ? present : current)
    .filter((record) => !isDated || compareRevisions(revision, record.revision) >= 0)
    .map((record) => ({ record, cause: 'deleted' as const, revision }));
  const before = floors.of({ source, name, server });
  // The same entry every night must not keep out a record that is made again.
  const isRepeated = !isDated && departures.length === 0 && before?.kind === 'gone';
  const floor = isRepeated
    ? []
    : floors.raise({ source, name, server }, { kind: 'gone', revision });
  return { name, server, revision, floor, departures, isUnknown: named.length === 0 && !before };
}
