// The reads that an institution answers for. They are entries of the readers' own trails, which name
// no patient of a cohort and outlast her erasure.
import { z } from 'zod';
import { dateText, opaqueId } from '../../consent/rule.js';
import { isResearch } from '../../consent/scope.js';
import { journals, type Entry } from '../../contract/core/audit.js';
import { personName } from '../../contract/core/inputs.js';
import { sortable } from '../../contract/core/table.js';
import { calendarOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import { patientNow, recordsOf, subjectNow } from '../../contract/patients/merged-records.js';
import { patients } from '../../contract/patients/tables.js';
import { giveWay } from '../../input/give-way.js';
import { INDEX } from '../../service/storage/mirror-index.js';
import { inPages } from '../../service/storage/mirror.js';
import type { Call } from '../route.js';
import { nameOf, subjectView, viewSubject } from './people.js';
import { instant, iso } from './time.js';

export const readFilters = z.strictObject({
  person: personName.optional().describe("A processor's id, or an administrator's name"),
  patient: opaqueId.optional().describe('Her id. Reads under a pseudonym never match'),
  from: dateText.optional(),
  to: dateText.optional(),
});
type Filters = z.output<typeof readFilters>;

export const readView = z
  .object({
    id: z.string(),
    time: instant,
    action: z.string(),
    person: z.object({ id: z.string(), name: z.string() }),
    institution: z.string().describe('For which they read'),
    purpose: z.string().optional(),
    patient: subjectView.extend({ name: z.string().optional() }).optional(),
    cohort: z.boolean().describe('It was under pseudonyms, and names no patient'),
    emergency: z.boolean(),
    count: z.number().int().optional().describe("For another member's staff, of your records only"),
  })
  .meta({ id: 'Read' });
export type ReadView = z.output<typeof readView>;

const personOf = ({ actor }: Entry) => actor?.staff ?? actor?.id;

/** With no role and no data type, and of a known patient no study: each can tell what she has. */
export function viewRead(call: Call, entry: Entry): ReadView {
  const { node, me } = call;
  const { mirror } = node;
  const { id, action, actor = me, institution = me.id, purpose, subject, held = [] } = entry;
  const isOwn = institution === me.id;
  const purposes = hierarchiesOf(mirror).purpose;
  const isTelling = subject && purpose !== undefined && isResearch(purposes, purpose);
  const her = subject && patientNow(mirror, subjectNow(mirror, subject).patient);
  return {
    ...{ id, action, institution },
    time: iso(entry.time),
    person: { id: personOf(entry) ?? '', name: nameOf(mirror, actor) },
    purpose: isTelling
      ? purposes.lineage(purpose).findLast((one) => isResearch(purposes, one))
      : purpose,
    patient: subject && {
      ...viewSubject(call, subject),
      // The number that its own staff typed.
      ...(isOwn && viewSubject({ node, me: actor }, subject)),
      name: her?.home === me.id ? her.name : undefined,
    },
    cohort: entry.cohort ?? false,
    emergency: entry.emergency !== undefined,
    count: isOwn ? entry.count : held.find(([holder]) => holder === me.id)?.[1],
  };
}

type Scan = (after?: string) => Iterable<[string, Entry]>;

/** Newest first. `isWanted` says which of those that the scan gives meet the filters. */
export async function readsOf(call: Call, filters: Filters) {
  const { from, to } = calendarOf(call.node.mirror).period(
    ['from', 'to'],
    filters.from,
    filters.to,
  );
  const { person, patient } = filters;
  const all = patient === undefined ? timeline(call) : await readsOfPatient(call, patient);
  function* scan(after = sortable(Math.max(to, 0))) {
    for (const found of all(after)) {
      if (found[1].time < from) return;
      yield found;
    }
  }
  return { scan, isWanted: (entry: Entry) => person === undefined || personOf(entry) === person };
}

function* entriesUnder(
  { node: { mirror } }: Call,
  name: string,
  after = '',
): Generator<[string, Entry]> {
  for (const { group, key, position } of mirror.find(name, after, { reverse: true })) {
    const entry = mirror.get(journals, group, key);
    if (entry) yield [position, entry];
  }
}

const timeline =
  (call: Call): Scan =>
  (after) =>
    entriesUnder(call, INDEX.reads(call.me.id), after);

/** The index has hers in no order, since their times would let a disk link them. */
async function readsOfPatient(call: Call, publicId: string): Promise<Scan> {
  const { mirror } = call.node;
  const [{ group = '' } = {}] = mirror.find(INDEX.id(publicId));
  const patient = patientNow(mirror, group);
  const partners = (patient?.apart ?? []).flatMap((id) => mirror.get(patients, id) ?? []);
  const hers: [string, Entry][] = [];
  for (const record of (patient ? [patient, ...partners] : []).flatMap(recordsOf)) {
    const name = INDEX.readsOf(call.me.id, record);
    for (const page of inPages((after) => entriesUnder(call, name, after), 500)) {
      for (const entry of page) {
        const isHers = entry.subject && subjectNow(mirror, entry.subject).patient === patient?.id;
        if (isHers) hers.push([sortable(entry.time) + entry.id, entry]);
      }
      await giveWay();
    }
  }
  hers.sort(([a], [b]) => (a < b ? 1 : -1));
  return (after = '') => hers.filter(([position]) => position < after);
}
