// A holder's resources that are nobody's record, as its sources last sent them. Each patient whose
// records lead to one gets a copy; these are for the records that come later.
import { compound } from '../../contract/core/table.js';
import { keyOfName } from '../../contract/records/companions.js';
import { compareRevisions, type Revision } from '../../contract/records/revision.js';
import { isPersonal, type Mention } from '../../fhir/resources/companions.js';
import type { Change } from '../../ledger/store.js';
import { NoteKind, type Notes } from '../storage/notes.js';

export interface SharedResource {
  readonly source: string;
  readonly type: string;
  /** What it goes by. The first is its own. */
  readonly names: readonly string[];
  /** Whose Bundle, or which server, its names are of. Absent, they are of the whole source. */
  readonly patient?: string;
  readonly server?: string;
  readonly fullUrl?: string;
  readonly revision?: Revision;
  /** Absent once it is deleted. */
  readonly text?: string;
  /** Of all but its `meta`, for this version and a few before. */
  readonly digests: readonly string[];
  /** For a Provenance: the names of the records that it is about. */
  readonly targets?: readonly string[];
  /** For a personal one: the patient who has a copy, and whose key seals this too. */
  readonly sealedFor?: string;
}

/** With the name of its note. */
export type Kept = SharedResource & { readonly id: string };

const RESOURCES = new NoteKind<SharedResource>('shared resource');
/** By any other name or scope: the resource that it means, unless it has meant several. */
const ALIASES = new NoteKind<{ id?: string }>('shared alias');
/** By a record's name, or by a patient: the Provenances about it. */
const FOLLOWERS = new NoteKind<true>('follower');
/** By source: what an import was told of its server's addresses, and whether it has any Provenance. */
const SOURCES = new NoteKind<{ bases: readonly string[]; hasFollowers?: true }>('source');

/** By its note: a personal one whose record was erased or retracted, and is not to be kept. */
export const UNWANTED = new NoteKind<true>('unwanted');

export const unwanted = (notes: Notes, holder: string, id: string): Change[] =>
  notes.put(UNWANTED.of(holder), id, true);

type Scope = Pick<SharedResource, 'source' | 'patient' | 'server'>;

export class SharedResources {
  constructor(
    private readonly notes: Notes,
    private readonly holder: string,
  ) {}

  idOf({ source, patient = '', server = '' }: Scope, name: string): string {
    return this.notes.nameOf('shared', source, patient, patient ? '' : server, name);
  }

  get(id: string): Kept | undefined {
    const found = this.notes.get(RESOURCES.of(this.holder), id);
    return found && { ...found, id };
  }

  /** @param patients her records, whose own Bundles count first */
  find(source: string, { name, server }: Mention, patients: readonly string[]): Kept | undefined {
    const scopes: Scope[] = [
      ...patients.map((patient) => ({ source, patient })),
      ...(server === undefined ? [] : [{ source, server }]),
      { source },
    ];
    for (const id of scopes.map((scope) => this.idOf(scope, name))) {
      const found = this.get(id) ?? this.get(this.notes.get(ALIASES.of(this.holder), id)?.id ?? id);
      if (found) return server && found.server && server !== found.server ? undefined : found;
    }
    return undefined;
  }

  /** Those that are about one of these records, or that came in one of her Bundles. */
  followersOf(source: string, names: readonly string[], patients: readonly string[]): Kept[] {
    if (!this.sourceOf(source).hasFollowers) return [];
    const groups = [...patients, ...names].map((name) => compound(source, name));
    const ids = groups.flatMap((group) => [...this.notes.names(FOLLOWERS.of(this.holder, group))]);
    return [...new Set(ids)].flatMap((id) => this.get(id) ?? []);
  }

  /** @param within the patient in whose Bundle a Provenance came, which saves a note for each target */
  put(resource: SharedResource, within?: string): Change[][] {
    const { notes, holder } = this;
    const { source, names, patient, targets = [], type } = resource;
    const id = this.idOf(resource, names[0] ?? '');
    const sealedFor = patient ?? resource.sealedFor;
    // One patient's letter must not be found by another's record that has the same id in it.
    const scopes = [resource, ...(patient && isPersonal(type) ? [] : [{ source }])];
    const aliases = scopes.flatMap((scope) => names.map((name) => this.idOf(scope, name)));
    const followed = within === undefined ? targets : targets.slice(0, 1).map(() => within);
    return [
      notes.put(RESOURCES.of(holder), id, resource, sealedFor),
      ...[...new Set(aliases)]
        .filter((alias) => alias !== id)
        .map((alias) => this.#alias(alias, id, resource)),
      ...followed.map((name) =>
        notes.put(FOLLOWERS.of(holder, compound(source, name)), id, true, within),
      ),
    ];
  }

  /** From now on her erasure takes it. */
  sealFor({ id, ...resource }: Kept, patient: string): Change[] {
    return this.notes.put(
      RESOURCES.of(this.holder),
      id,
      { ...resource, sealedFor: patient },
      patient,
    );
  }

  remove(id: string): Change[] {
    return this.notes.remove(RESOURCES.of(this.holder), id);
  }

  sourceOf(source: string) {
    return this.notes.get(SOURCES.of(this.holder), this.notes.nameOf(source)) ?? { bases: [] };
  }

  async noteOfSource(source: string, more: { base?: string; hasFollowers?: true }): Promise<void> {
    const before = this.sourceOf(source);
    const bases = [...new Set([before.bases, more.base ?? []].flat())];
    const after = { bases, hasFollowers: before.hasFollowers ?? more.hasFollowers };
    if (JSON.stringify(before) === JSON.stringify(after)) return;
    await this.notes.write([
      this.notes.put(SOURCES.of(this.holder), this.notes.nameOf(source), after),
    ]);
  }

  /** Two Bundles may each have a Medication/1. The wrong drug is worse than none. */
  #alias(alias: string, id: string, { digests: [digest] }: SharedResource): Change[] {
    const book = ALIASES.of(this.holder);
    const before = this.notes.get(book, alias);
    if (before?.id === id || (before && before.id === undefined)) return [];
    const other = before?.id === undefined ? undefined : this.get(before.id);
    if (other?.digests[0] === digest) return [];
    return this.notes.put(book, alias, other?.text === undefined ? { id } : {});
  }
}

export const keysOf = ({ source, names }: SharedResource) =>
  names.map((name) => keyOfName(source, name));

/** Whether a version says something new. One that has been here before is an old export's. */
export function supersedes(next: SharedResource, before: SharedResource | undefined): boolean {
  const [digest = ''] = next.digests;
  if (!before) return true;
  const order = compareRevisions(next.revision, before.revision);
  if (before.text === undefined) return next.text !== undefined && order > 0;
  if (order < 0) return false;
  const isRenamed = next.names.some((name) => !before.names.includes(name));
  if (digest === before.digests[0]) return isRenamed;
  return order > 0 || !before.digests.includes(digest);
}
