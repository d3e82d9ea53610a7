// `Patient.link`: a source's word that two of its records are one person's.
import type { Subject } from '../../contract/core/inputs.js';
import type { Link } from '../../fhir/resources/patient.js';
import { NoteKind } from '../storage/notes.js';
import { namesFor, type Owner, type Owners } from './owners.js';
import type { Run } from './run.js';

export interface Stated extends Link {
  readonly place: string;
  readonly bundle: string;
  readonly server?: string;
  /** Of the Patient that has the link. */
  readonly owner: Owner;
}

/** By the reference of a Patient that has not come yet: the one that is linked to it. */
const AWAITED = new NoteKind<{ subject: Subject; isReplaced: boolean }>('awaited link');

/** Once all Patients are known, and before any record is filed under either. */
export async function followLink(run: Run, owners: Owners, link: Stated): Promise<void> {
  const { replica, tally, holder, source } = run;
  const { owner, other: subject, bundle, server, place, isReplaced } = link;
  const other = owners.of({ bundle, server, subject });
  const [living] = [owner, other].filter((one) => 'patient' in one);
  if (!living) return;
  if ('patient' in owner && 'patient' in other) {
    await propose(run, owner.subject, other.subject, isReplaced);
  } else if ('erased' in owner || 'erased' in other) {
    await replica.erasures.noteHeir(living.patient);
    tally.note(place, 'It links a patient to one who was erased, whose records are passed over');
  } else if (living === owner) {
    const { notes } = replica;
    const names = subject.kind === 'reference' ? namesFor(subject.reference, server) : [];
    const awaited = { subject: living.subject, isReplaced };
    await notes.write(
      names.map((name) =>
        notes.put(AWAITED.of(holder), notes.nameOf(source, name), awaited, living.patient),
      ),
    );
    tally.note(place, 'The Patient that it links to is not known yet, so no merge is proposed');
  }
}

/** For a Patient that an earlier import has linked to. */
export async function followAwaited(run: Run, references: readonly string[], her: Subject) {
  const { notes } = run.replica;
  const book = AWAITED.of(run.holder);
  for (const name of references.map((reference) => notes.nameOf(run.source, reference))) {
    const awaited = notes.get(book, name);
    if (!awaited) continue;
    await propose(run, awaited.subject, her, awaited.isReplaced);
    await notes.write([notes.remove(book, name)]);
  }
}

async function propose(
  { batcher, job, caller, tally }: Run,
  one: Subject,
  other: Subject,
  isReplaced: boolean,
) {
  const [from, into] = isReplaced ? [one, other] : [other, one];
  const isNew = await batcher.submit(caller, 'linkPatients', { from, into }, { bulk: job });
  if (isNew) tally.report.mergesProposed += 1;
}
