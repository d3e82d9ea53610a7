// Patients that an import could not place, with their records, until their institution says who they are.
import { hash } from 'node:crypto';
import type { Identifier, Subject } from '../../contract/core/inputs.js';
import type { Conflict } from '../../contract/patients/matching.js';
import { identifierKey } from '../../contract/patients/patients.js';
import type { Answer } from '../../contract/records/retractions.js';
import type { Spooled } from '../import/spool.js';
import { NoteKind, type Notes } from '../storage/notes.js';

/** Who a source says that someone is. The same again is the same question. */
export interface Person {
  readonly source: string;
  readonly record?: string;
  readonly identifiers: readonly Identifier[];
  readonly name: string;
  readonly birthDate?: string;
}

/** It stays once it is answered, as the memory of that. */
export interface Review {
  readonly id: string;
  readonly person: Person;
  readonly conflict: Conflict;
  /** Whom its numbers, or its id, led to. The erasure of the first takes the review along. */
  readonly with: readonly [Subject, ...Subject[]];
  /** What the source's other records call it. */
  readonly references: readonly string[];
  /** The reviews of its records that had been filed with someone else. */
  readonly misfiled: readonly string[];
  readonly createdAt: number;
  readonly answered?: {
    readonly answer: Answer;
    readonly at: number;
    readonly staff?: string;
    /** Who it is. */
    readonly subject?: Subject;
  };
}

const REVIEWS = new NoteKind<Review>('review');
/** By a reference or a number: the review whose person it names. */
const CLAIMS = new NoteKind<string>('claim');
const RESOURCES = new NoteKind<Spooled>('held resource');

const keeperOf = (review: Review) => (review.answered?.subject ?? review.with[0]).patient;

/** One institution's. They stay on its node: what conflicts may be about someone who is not enrolled. */
export class HeldBack {
  constructor(
    private readonly notes: Notes,
    private readonly holder: string,
  ) {}

  idOf({ source, record = '', identifiers, name, birthDate = '' }: Person): string {
    const numbers = identifiers.map(identifierKey).sort();
    return this.notes.nameOf('review', this.holder, source, record, name, birthDate, ...numbers);
  }

  get(id: string): Review | undefined {
    return /^[\da-f]{32}$/.test(id) ? this.notes.get(REVIEWS.of(this.holder), id) : undefined;
  }

  all(): Review[] {
    return [...this.notes.names(REVIEWS.of(this.holder))].flatMap((id) => this.get(id) ?? []);
  }

  /** The review whose person a record names by this reference, or by this number. */
  claimOn(source: string, named: string | Identifier): Review | undefined {
    const id = this.notes.get(CLAIMS.of(this.holder), this.#claimName(source, named));
    return id === undefined ? undefined : this.get(id);
  }

  store(review: Review): Promise<void> {
    const { notes, holder } = this;
    const { id, person, references } = review;
    const keyRelease = keeperOf(review);
    const claims = [...references, ...person.identifiers].map((named) =>
      notes.put(CLAIMS.of(holder), this.#claimName(person.source, named), id, keyRelease),
    );
    return notes.write([notes.put(REVIEWS.of(holder), id, review, keyRelease), ...claims]);
  }

  /** Each is kept once, however often it is sent. */
  keep(review: Review, resources: readonly Spooled[], now: number): Promise<void> {
    const { notes } = this;
    const book = RESOURCES.of(this.holder, review.id);
    // After those of earlier imports, and in the order of its own.
    const start = Math.floor((now - review.createdAt) / 1000) * 1e7;
    const changes = resources.flatMap((one) => {
      const name = notes.nameOf(review.id, one.fullUrl ?? '', hash('sha256', one.text));
      const kept = { ...one, order: start + one.order };
      return notes.get(book, name) ? [] : [notes.put(book, name, kept, keeperOf(review))];
    });
    return notes.write(changes);
  }

  count({ id }: Review): number {
    return [...this.notes.names(RESOURCES.of(this.holder, id))].length;
  }

  *resourcesOf({ id }: Review): Generator<Spooled> {
    const book = RESOURCES.of(this.holder, id);
    for (const name of this.notes.names(book)) {
      const resource = this.notes.get(book, name);
      if (resource) yield resource;
    }
  }

  dropResources({ id }: Review): Promise<void> {
    const book = RESOURCES.of(this.holder, id);
    return this.notes.write(
      [...this.notes.names(book)].map((name) => this.notes.remove(book, name)),
    );
  }

  #claimName(source: string, named: string | Identifier): string {
    return this.notes.nameOf(
      'claim',
      source,
      typeof named === 'string' ? named : identifierKey(named),
    );
  }
}
