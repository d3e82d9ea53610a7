// Where a patient stands on one form. It tells whether what she signed still counts, and nothing else
// of her rules.
import type { Hierarchies } from '../../consent/hierarchy.js';
import type { Scope } from '../../consent/rule.js';
import { intersect, isWithin } from '../../consent/scope.js';
import type { Rows } from '../core/table.js';
import { findForm, rulesOfForm } from '../documents/forms.js';
import { hierarchiesOf } from '../governance/consortium.js';
import { isDeceased } from '../patients/ages.js';
import type { Patient } from '../patients/tables.js';
import { standingRules } from '../rules/standing.js';
import type { StoredRule } from '../rules/tables.js';
import { editionOf } from './blank-forms.js';
import type { FormPart } from './inputs.js';
import {
  documentKey,
  editionSigned,
  isOfForm,
  partsAgreed,
  refusalsCount,
  refusesPart,
  signedFormsOf,
} from './signed-forms.js';
import { stopsAtDesk } from './stops.js';
import type { BlankForm, SignedForm } from './tables.js';

/** The first that any part has is the form's. */
export const STATUSES = [
  'agreed',
  'unchecked',
  'withdrawn',
  'expired',
  'declined',
  'not-asked',
] as const;
export const REASONS_TO_ASK = [
  'not-asked',
  'faulty',
  'expired',
  'expires-soon',
  'new-version',
] as const;
type Reason = (typeof REASONS_TO_ASK)[number];

const SOON_MS = 90 * 86_400_000;

interface Standing {
  readonly status: (typeof STATUSES)[number];
  /** The form that settles it. */
  readonly signed?: SignedForm;
  readonly until?: number;
}

const rank = ({ status }: Standing) => STATUSES.indexOf(status);
const firstOf = (all: readonly Standing[]): Standing =>
  all.toSorted((a, b) => rank(a) - rank(b) || (b.until ?? 0) - (a.until ?? 0))[0] ?? {
    status: 'not-asked',
  };

export class Statuses {
  #rules: readonly StoredRule[] | undefined;

  /** @param signed those of her forms that the reader may know of, newest first */
  constructor(
    private readonly rows: Rows,
    private readonly patient: Patient,
    private readonly now: number,
    private readonly signed = signedFormsOf(rows, patient.id),
  ) {}

  of(form: BlankForm) {
    const { rows } = this;
    const hers = this.signed.filter(isOfForm(form.institution, form.id)).filter(refusalsCount);
    const earlier = hers.flatMap((one) => partsAgreed(one, editionSigned(rows, one)));
    const all = [...editionOf(rows, form, form.version).parts, ...earlier];
    const parts = all
      .filter(({ id }, at) => all.findIndex((one) => one.id === id) === at)
      .map((part) => ({ part, ...this.#ofPart(part.id, hers) }));
    // A part without rules has no end, and must not keep a form agreed that gives nothing any more.
    const enforced = parts.filter(
      ({ part, signed }) => part.rules.length > 0 && signed?.parts.includes(part.id),
    );
    const whole = firstOf(enforced.length > 0 ? enforced : parts);
    return { ...whole, parts, reasonToAsk: this.#reasonToAsk(form, whole, hers) };
  }

  #ofPart(id: string, hers: readonly SignedForm[]): Standing {
    const { rows } = this;
    const no = hers.find((one) => refusesPart(one, editionSigned(rows, one), id));
    const yeses = hers.flatMap((signed) => {
      const part = partsAgreed(signed, editionSigned(rows, signed)).find((one) => one.id === id);
      const isLater = signed.date > (no?.refusesFrom ?? -Infinity);
      return part && isLater && signed.state === 'valid' ? this.#ofYes(signed, part) : [];
    });
    if (yeses.length > 0 || !no) return firstOf(yeses);
    return { status: no.kind === 'withdrawal' ? 'withdrawn' : 'declined', signed: no };
  }

  #ofYes(signed: SignedForm, part: FormPart): Standing {
    const { rows, patient, now } = this;
    if (signed.unchecked) return { status: 'unchecked', signed };
    if (part.rules.length === 0) return { status: 'agreed', signed };
    const document = findForm(rows, patient.id, signed.institution, documentKey(signed));
    const grants = rulesOfForm(rows, patient.id, document).filter(
      (one) => one.document?.part === part.id,
    );
    const rules = (this.#rules ??= standingRules(rows, patient, now));
    const running = rules.filter(
      ({ id, period }) => period.to > now && grants.some((one) => one.id === id),
    );
    const trees = hierarchiesOf(rows);
    const ends = running.flatMap((grant) =>
      isOverridden(trees, grant, rules, now) ? [] : grant.period.to,
    );
    if (ends.length > 0) return { status: 'agreed', signed, until: Math.max(...ends) };
    const isEnded = grants.some(
      ({ deletedAt, superseded, lapsed }) => deletedAt && !superseded && !lapsed,
    );
    return { status: isEnded || running.length > 0 ? 'withdrawn' : 'expired', signed };
  }

  #reasonToAsk(form: BlankForm, whole: Standing, hers: readonly SignedForm[]): Reason | undefined {
    const { rows, patient, now } = this;
    const { status, until = Infinity } = whole;
    const isStopped = stopsAtDesk(rows, patient.id, form.institution).length > 0;
    const isWaiting = hers.some(({ state, unchecked }) => state === 'valid' && unchecked);
    if (form.retiredAt !== undefined || isDeceased(patient) || isStopped || isWaiting)
      return undefined;
    if (status === 'declined' || status === 'withdrawn' || status === 'unchecked') return undefined;
    if (status !== 'agreed') return hers[0]?.state === 'faulty' ? 'faulty' : status;
    if (until - now < SOON_MS) return 'expires-soon';
    const hasRead = hers.some(
      ({ kind, version }) => kind === 'consent' && version >= form.asksFrom,
    );
    return hasRead ? undefined : 'new-version';
  }
}

/** Whether nothing is left of a grant. One that her other rules only narrow still stands. */
function isOverridden(
  trees: Hierarchies,
  grant: StoredRule,
  rules: readonly StoredRule[],
  now: number,
) {
  const from = Math.max(now, grant.period.from);
  const scope = { ...grant, period: { from, to: from + 1 } };
  const isLeftOut = (some: Scope) => grant.except.some((hole) => isWithin(trees, some, hole));
  const spares = (hole: Scope) => {
    const both = intersect(trees, scope, hole);
    return both !== undefined && !isLeftOut(both);
  };
  const place = rules.indexOf(grant);
  const beats = (rule: StoredRule, at: number) =>
    rule.effect === 'block' ||
    (rule.effect === 'revoke' && at > place && !rule.yieldsTo?.includes(grant));
  return (
    isLeftOut(scope) ||
    rules.some(
      (rule, at) => beats(rule, at) && isWithin(trees, scope, rule) && !rule.except.some(spares),
    )
  );
}
