// Takes records away from the patients whom their source no longer says that they are of.
import { compound } from '../../contract/core/table.js';
import {
  retractions,
  type RecordReview,
  type RETRACTION_CAUSES,
} from '../../contract/records/retractions.js';
import type { Revision } from '../../contract/records/revision.js';
import { assets } from '../../contract/records/tables.js';
import { groupBy } from '../../input/group-by.js';
import { chunksOf } from '../../input/chunks.js';
import type { Run } from './run.js';
import type { StoredRecord } from './stored.js';

export type Departure = { readonly record: StoredRecord } & (
  | { readonly cause: (typeof RETRACTION_CAUSES)[number]; readonly revision?: Revision }
  | { readonly doubt: RecordReview['doubt']; readonly other?: string }
);

/**
 * The caller must have no patient's turn: two that swap records would wait for each other.
 * Returns the ids of the reviews that it opened.
 */
export async function depart(run: Run, departures: readonly Departure[]): Promise<string[]> {
  const distinct = new Map(
    departures.map((one) => [compound(one.record.patient, one.record.id), one]),
  );
  const kindOf = (one: Departure) =>
    compound(one.record.patient, 'cause' in one ? one.cause : compound(one.doubt, one.other ?? ''));
  const reviews: string[] = [];
  for (const alike of groupBy([...distinct.values()], kindOf).values()) {
    const { patient } = alike[0].record;
    run.left.add(patient);
    await run.records.inTurn(patient, async () => {
      const due = alike.filter(({ record }) => isAsItWas(run, record));
      for (const chunk of chunksOf(due)) reviews.push(...(await submit(run, chunk)));
    });
  }
  return reviews;
}

/** Another import may have got to it since it was looked at. */
function isAsItWas({ replica: { mirror } }: Run, { patient, id, asset, gone }: StoredRecord) {
  const now = gone
    ? mirror.get(retractions, patient, id)?.versions?.at(-1)
    : mirror.get(assets, patient, id);
  return now !== undefined && now.blob === asset?.blob;
}

async function submit({ batcher, job, tally, caller }: Run, chunk: readonly Departure[]) {
  const [first] = chunk;
  if (!first) return [];
  const { patient } = first.record;
  const options = { weight: 1 + chunk.length / 4, bulk: job };
  if ('doubt' in first) {
    const input = {
      patient,
      doubt: first.doubt,
      other: first.other,
      assets: chunk.map(({ record }) => record.id),
    };
    const { review } = await batcher.submit(caller, 'setAsideAssets', input, options);
    tally.report.setAside += chunk.length;
    return [review];
  }
  const all = chunk.map((one) => ({
    id: one.record.id,
    revision: 'cause' in one ? one.revision : undefined,
  }));
  await batcher.submit(
    caller,
    'retractAssets',
    { patient, cause: first.cause, assets: all },
    options,
  );
  tally.report.retracted += chunk.length;
  return [];
}
