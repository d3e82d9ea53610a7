// The resources of an import that are nobody's record: drugs, letters' files, doctors, Provenance.
import { hash } from 'node:crypto';
import { patients } from '../../contract/patients/tables.js';
import { retractionOf, retractions } from '../../contract/records/retractions.js';
import type { Revision } from '../../contract/records/revision.js';
import { assets } from '../../contract/records/tables.js';
import {
  isPersonal,
  mentionsIn,
  namesOfCompanion,
  targetsOf,
} from '../../fhir/resources/companions.js';
import { field } from '../../fhir/resources/json.js';
import type { Resource } from '../../fhir/resources/resource.js';
import { giveWay } from '../../input/give-way.js';
import type { Change } from '../../ledger/store.js';
import { INDEX } from '../storage/mirror-index.js';
import { NoteKind } from '../storage/notes.js';
import type { Replica } from '../storage/replica.js';
import {
  keysOf,
  SharedResources,
  supersedes,
  UNWANTED,
  unwanted,
  type SharedResource,
} from '../whole-record/shared.js';
import { candidateOf } from './candidate.js';
import { chunksOf } from '../../input/chunks.js';
import type { Run } from './run.js';
import type { Spooled } from './spool.js';
import { recordsNamed } from './stored.js';

const MOST_DIGESTS = 16;
const MOST_NAMES = 32;

/** By its note: one that has changed, until its patients' copies have. It outlasts a crash. */
const CHANGED = new NoteKind<true>('changed shared resource');

export class SharedStep {
  readonly #shared: SharedResources;
  /** Notes are read back only once they are written, so one chunk must not have a name twice. */
  #pending: Change[][] = [];
  readonly #pendingNames = new Map<string, string | undefined>();
  #pendingBytes = 0;

  constructor(private readonly run: Run) {
    this.#shared = new SharedResources(run.replica.notes, run.holder);
  }

  /**
   * @param patient whose Bundle it came in, if that is about her alone
   * @param isHers whether it says itself that it is
   */
  async keep(spooled: Spooled, patient?: string, isHers = false): Promise<void> {
    const { source, holder, replica, tally } = this.run;
    const [candidate, resource] = candidateOf(() => spooled);
    const { type, server, fullUrl, revision, local, isStruckOut } = candidate;
    tally.passOver(type);
    const digest = digestOf(resource);
    const given = namesOfCompanion(resource, fullUrl);
    const targets = targetsOf(resource);
    const names = given.length === 0 && targets.length > 0 ? [digest] : given;
    const scope = { source, server, patient: local || isHers ? patient : undefined };
    if (names[0] === undefined) return;
    const id = this.#shared.idOf(scope, names[0]);
    if (this.#pendingNames.get(names[0]) === `${id} ${digest} ${names.join()}`) return;
    if (names.some((name) => this.#pendingNames.has(name))) await this.flush();

    const before = this.#shared.get(id);
    const next: SharedResource = {
      ...{ ...scope, type, fullUrl, revision },
      names: [...new Set([...names, ...(before?.names ?? [])])].slice(0, MOST_NAMES),
      text: isStruckOut ? undefined : spooled.text,
      digests: [digest, ...(before?.digests ?? [])].slice(0, MOST_DIGESTS),
      targets: targets.length > 0 ? targets : undefined,
      sealedFor: before?.sealedFor,
    };
    if (!supersedes(next, before)) return;
    if (targets.length > 0) await this.#shared.noteOfSource(source, { hasFollowers: true });
    // A URN that is new in each Bundle changes nothing for those who have a copy.
    const isChanged = before?.digests[0] !== digest;
    this.#pending.push(...this.#shared.put(next, patient));
    if (isChanged) this.#pending.push(replica.notes.put(CHANGED.of(holder, source), id, true));
    for (const name of names) this.#pendingNames.set(name, `${id} ${digest} ${names.join()}`);
    if ((this.#pendingBytes += spooled.text.length + 512) > 4 << 20) await this.flush();
  }

  /** For a DELETE entry. False if the source has sent no such resource. */
  async delete(name: string, server: string | undefined, revision: Revision): Promise<boolean> {
    const { source, holder, replica } = this.run;
    const found = this.#shared.find(source, { name, server }, []);
    if (!found) return false;
    const gone = {
      ...found,
      id: undefined,
      text: undefined,
      digests: ['', ...found.digests],
      revision,
    };
    if (!supersedes(gone, found)) return true;
    await replica.notes.write([
      ...this.#shared.put(gone),
      replica.notes.put(CHANGED.of(holder, source), found.id, true),
    ]);
    return true;
  }

  async flush(): Promise<void> {
    const changes = this.#pending;
    this.#pending = [];
    this.#pendingBytes = 0;
    this.#pendingNames.clear();
    await this.run.replica.notes.write(changes);
  }

  /** The patients whose records lead to something that has come or changed. One may come twice. */
  async *concerned(): AsyncGenerator<string> {
    const { replica, holder, source } = this.run;
    const { mirror, notes } = replica;
    for (const id of notes.names(CHANGED.of(holder, source))) {
      const shared = this.#shared.get(id);
      if (shared?.patient !== undefined) yield shared.patient;
      if (!shared || (shared.patient !== undefined && isPersonal(shared.type))) continue;
      for (const key of keysOf(shared)) {
        for (
          let after = '', page;
          (page = firstOf(mirror.find(INDEX.leads(holder, key), after))).length > 0;
        ) {
          yield* page.map(({ group }) => group);
          after = page.at(-1)?.position ?? '';
        }
      }
      for (const name of shared.targets?.slice(0, MOST_NAMES) ?? []) {
        yield* recordsNamed(replica, name, this.run).map(({ patient }) => patient);
      }
      await giveWay();
    }
  }

  /** What the records of someone erased, or discarded, have for their attachments. */
  unwantedBy(resource: Resource, fullUrl?: string): Change[][] {
    const { source, holder, replica } = this.run;
    const own = [
      resource.resourceType === 'Patient' ? [] : namesOfCompanion(resource, fullUrl),
    ].flat();
    const found = [
      ...mentionsIn(resource).flatMap((mention) => this.#shared.find(source, mention, []) ?? []),
      ...this.#shared.followersOf(source, own, []),
    ];
    return found
      .filter(({ type, sealedFor }) => isPersonal(type) && sealedFor === undefined)
      .map(({ id }) => [...this.#shared.remove(id), ...unwanted(replica.notes, holder, id)]);
  }

  /** Once all patients are filed. A letter that no record has taken, and none should, is not kept. */
  async finish(): Promise<void> {
    const { replica, holder, source } = this.run;
    const { notes } = replica;
    const book = CHANGED.of(holder, source);
    for (const ids of chunksOf(notes.names(book))) {
      const isUnwanted = (id: string) =>
        notes.get(UNWANTED.of(holder), id) && !this.#shared.get(id)?.sealedFor;
      const removed = ids.filter(isUnwanted).map((id) => this.#shared.remove(id));
      await notes.write([...removed, ...ids.map((id) => notes.remove(book, id))]);
    }
  }
}

/** Removes the node's own copy of each letter that has left a patient with its record. */
export async function forgetOrphans({ mirror, notes }: Replica, holder: string, patient: string) {
  if (!mirror.get(patients, patient)) return;
  const shared = new SharedResources(notes, holder);
  const gone = mirror
    .list(retractions, patient)
    .filter(({ id }) => retractionOf(mirror, patient, id));
  // A record that is in doubt may come back, and wants its letter then.
  if (gone.some(({ versions }) => versions)) return;
  const kept = new Set(mirror.list(assets, patient).map(({ companion }) => companion?.of));
  await notes.write(
    gone.flatMap(({ companion, fhir }) => {
      const found =
        companion && isPersonal(fhir?.type) && !kept.has(companion.of)
          ? shared.get(companion.of)
          : undefined;
      const isHers = (found?.patient ?? found?.sealedFor) === patient;
      return found && isHers ? [shared.remove(found.id), unwanted(notes, holder, found.id)] : [];
    }),
  );
}

/** A server that touches each Practitioner every night must not have every patient labelled again. */
function digestOf(resource: Resource): string {
  const meta = field(field(resource, 'meta'), 'security');
  return hash('sha256', JSON.stringify({ ...resource, meta }), 'base64url');
}

/** No snapshot of the mirror is held while the caller takes its time. */
function firstOf<T>(all: Iterable<T>): T[] {
  const [page = []] = chunksOf(all);
  return page;
}
