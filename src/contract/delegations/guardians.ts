// The limits on a grant that someone made in her place: a guardian, or whoever signed a form for her.
import { ALWAYS, FOREVER } from '../../consent/period.js';
import type { Scope } from '../../consent/rule.js';
import { EVERYTHING } from '../../consent/scope.js';
import { PlacetError } from '../../errors.js';
import type { Account } from '../core/caller.js';
import type { Context } from '../core/context.js';
import type { Rows } from '../core/table.js';
import { calendarOf, consortiumOf, hierarchiesOf } from '../governance/consortium.js';
import { birthdayOf, confidentialAgeOf } from '../patients/ages.js';
import { currentId } from '../patients/merged-records.js';
import { self } from '../patients/patients.js';
import type { Patient } from '../patients/tables.js';
import { choicesOf, decidedAt, leftOut, versionOf, type StudyChoice } from '../rules/chronology.js';
import { ruleHistory, type StoredRule } from '../rules/tables.js';
import { birthDateOf, confidentialFrom, onlyHerself, stateOfDelegation } from './delegations.js';
import { delegations, type Delegation } from './tables.js';

/** Whose a refusal is: her own or her proxy's, a guardian's, or that of whoever signed a form. */
type Author = 'patient' | Delegation | 'signer';

interface Refused {
  readonly scope: Scope;
  readonly author: Author;
  readonly version?: string;
}

export class Guardians {
  #refused: Refused[] | undefined;
  readonly #birthdays = new Map<number, number | undefined>();
  /** By guardianship. */
  readonly #confidential = new Map<string, number>();

  constructor(
    private readonly rows: Rows,
    private readonly patient: Patient,
    private readonly now: number,
    private readonly rules: readonly StoredRule[],
  ) {}

  /** The moment from which a grant no longer counts, whatever end it names. */
  endOf(grant: StoredRule): number {
    const guardianship = this.#guardianshipOf(grant.madeBy);
    if (!guardianship) return this.#isSignedForMinor(grant) ? this.#majority : FOREVER;
    const isActive = stateOfDelegation(this.rows, guardianship, this.now) === 'active';
    return isActive ? FOREVER : ALWAYS.from;
  }

  /** What a grant must leave out, since its maker may not overturn it. */
  refusalsAbove(grant: StoredRule): Scope[] {
    const guardianship = this.#guardianshipOf(grant.madeBy);
    const isSignedForHer = grant.document?.signer === 'other' || this.#isSignedForMinor(grant);
    // What a delegate signs in the portal counts as any other choice of theirs does.
    if (grant.madeBy ? !guardianship : !isSignedForHer) return [];
    return (this.#refused ??= this.#allRefused())
      .filter(({ version }) => version === undefined || version !== versionOf(grant))
      .filter(({ author }) => this.#outranks(author, guardianship, decidedAt(grant)))
      .map(({ scope }) => scope);
  }

  /** Whether one who acts for her must leave alone what another, or she herself, refused. */
  mustRespect(acting: Account['by'], refuser: Account['by'], time = this.now): boolean {
    const guardianship = this.#guardianshipOf(acting);
    const author = this.#guardianshipOf(refuser) ?? 'patient';
    return guardianship !== undefined && this.#outranks(author, guardianship, time);
  }

  /** Of a paper it is not known which guardian signed it, so only a later form can overturn it. */
  #outranks(author: Author, maker: Delegation | undefined, time: number): boolean {
    const { rows } = this;
    if (author === 'signer') return maker !== undefined;
    if (author === 'patient') {
      return time >= (maker ? this.#confidentialFor(maker) : this.#confidentialFrom);
    }
    const who = (one?: Delegation) => one?.delegate && currentId(rows, one.delegate);
    return who(author) !== who(maker) && Math.min(author.to, author.endedAt ?? FOREVER) > time;
  }

  /** Withdrawing a grant, and leaving something out of one, are refusals too. */
  #allRefused(): Refused[] {
    const { rows, patient, rules } = this;
    const trees = hierarchiesOf(rows);
    const revoked = rules
      .filter(({ effect }) => effect === 'revoke')
      .map((rule) => ({ scope: rule, author: this.#authorOf(rule), version: versionOf(rule) }));
    const unwanted = rows.list(ruleHistory, patient.id).flatMap((rule): Refused[] => {
      const { effect, superseded, deletedAt, deletedBy = rule.madeBy, document, except } = rule;
      if (effect !== 'grant' || superseded) return [];
      const scope = { ...rule, period: ALWAYS };
      const holes = document ? [] : except.flatMap((hole) => leftOut(trees, scope, hole));
      const left = holes.map((hole) => ({ scope: hole, author: this.#authorOf(rule) }));
      if (deletedAt === undefined || rule.lapsed) return left;
      return [
        ...left,
        { scope, author: this.#guardianshipOf(deletedBy ?? undefined) ?? 'patient' },
      ];
    });
    const declined = this.standingChoices().flatMap(({ study: purpose, declined, by }) =>
      declined.map((dataType): Refused => ({
        scope: { ...EVERYTHING, purpose, dataType },
        author: this.#guardianshipOf(by) ?? 'patient',
      })),
    );
    return [...revoked, ...unwanted, ...declined];
  }

  /** Joining a study takes the place of those earlier choices that its maker may overturn. */
  standingChoices(): StudyChoice[] {
    const all = choicesOf(this.rows, this.patient.id);
    const replaces = (later: StudyChoice, { study, by }: StudyChoice) =>
      later.isJoining && later.study === study && !this.mustRespect(later.by, by, later.at);
    return all.filter((one, at) => !all.slice(at + 1).some((later) => replaces(later, one)));
  }

  #authorOf({ document, madeBy }: StoredRule): Author {
    if (!document || madeBy) return this.#guardianshipOf(madeBy) ?? 'patient';
    const mayBeHers = document.signer !== 'other' && document.date >= this.#confidentialFrom;
    return mayBeHers ? 'patient' : 'signer';
  }

  #guardianshipOf(by: Account['by']): Delegation | undefined {
    const delegation = by && this.rows.get(delegations, this.patient.id, by.delegation);
    return delegation?.kind === 'guardian' ? delegation : undefined;
  }

  /** A minor's form is a parent's, unless it says that she signed it and she was old enough to. */
  #isSignedForMinor({ document }: StoredRule): boolean {
    if (!document || document.date >= this.#majority) return false;
    return document.signer !== 'patient' || document.date < this.#confidentialFrom;
  }

  #confidentialFor(guardianship: Delegation): number {
    const { id } = guardianship;
    const from =
      this.#confidential.get(id) ?? confidentialFrom(this.rows, this.patient, guardianship);
    this.#confidential.set(id, from);
    return from;
  }

  get #majority(): number {
    return this.#birthday(consortiumOf(this.rows).limits.ageOfMajority);
  }

  get #confidentialFrom(): number {
    return this.#birthday(confidentialAgeOf(consortiumOf(this.rows)));
  }

  /** Without a birth date she counts as an adult. */
  #birthday(years: number): number {
    if (!this.#birthdays.has(years)) {
      const { rows, patient } = this;
      const birthDate = birthDateOf(rows, patient);
      this.#birthdays.set(years, birthdayOf(calendarOf(rows), birthDate, years));
    }
    return this.#birthdays.get(years) ?? ALWAYS.from;
  }
}

/** Throws if the caller is a guardian who must leave this refusal alone. */
export function checkMayOverturn(context: Context, refuser: Account['by'], what: string): void {
  const guardians = new Guardians(context.state, self(context), context.now, []);
  if (!guardians.mustRespect(context.account.by, refuser)) return;
  throw new PlacetError('forbidden', `A guardian cannot ${what} that she or another guardian made`);
}

/** No delegate undoes a block or an opt-out of her own making, whatever her age. */
export function checkMayUndo(context: Context, refuser: Account['by'], what: string): void {
  if (context.account.by && !refuser) throw onlyHerself(`${what} that no delegate made`);
  checkMayOverturn(context, refuser, what);
}
