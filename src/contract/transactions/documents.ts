// What a patient decided elsewhere, entered by her institution.
import { hash } from 'node:crypto';
import { z } from 'zod';
import { ruleInput, scopeInput, type Scope } from '../../consent/rule.js';
import { bearsOn } from '../../consent/scope.js';
import { invalid, PlacetError } from '../../errors.js';
import { placeAt, unwantedSince } from '../chronology.js';
import { review } from '../holdings.js';
import { identifier } from '../inputs.js';
import { ownPatient } from '../people.js';
import { addRule, endRule, newRule, ownRule } from '../rules.js';
import { signingOf } from '../signatures.js';
import { consentDocuments, ruleHistory, type StoredRule } from '../tables.js';
import { transaction, type Context } from '../transaction.js';

type Outcome = 'imported' | 'ended' | 'unchanged' | 'outdated' | 'beforeErasure';

const input = z.strictObject({
  patient: identifier,
  key: z.string().max(2_048),
  date: z.number().int(),
  updatedAt: z.number().int(),
  active: z.boolean(),
  rules: z.array(ruleInput.extend({ except: z.array(scopeInput).max(256).optional() })),
});
type Input = z.output<typeof input>;

export const importConsent = transaction({
  callers: ['institution'],
  input,
  run(context, given): Outcome {
    const { state, me, now } = context;
    const { key, date, updatedAt, active } = given;
    const { patient, subject } = ownPatient(context, given.patient);
    // She had all of that erased, with whatever she had said against it since.
    const isVoid = date <= (patient.erasedAt ?? -Infinity);
    const refusals = given.rules.filter(({ effect }) => effect !== 'grant');
    if (isVoid && active && refusals.length === 0) return 'beforeErasure';
    const document = isVoid ? { ...given, rules: refusals } : given;
    if (date > now) throw invalid('date', 'is in the future');
    const digest = hash('sha256', JSON.stringify([date, active, document.rules]));
    const known = state.get(consentDocuments, patient.id, key);
    if (known?.digest === digest) return 'unchanged';
    // Once it has ended, it takes a later version to begin again.
    if (known && updatedAt < known.updatedAt + (active && !known.active ? 1 : 0)) return 'outdated';

    const ended = (known?.rules ?? [])
      .map((id) => successorOf(context, patient.id, id))
      .filter(({ effect, deletedAt }) => effect === 'grant' && deletedAt === undefined)
      .map((rule) => endRule(context, patient.id, { ...rule, superseded: true }).id);
    const rules = active ? enter(context, patient.id, document) : [];
    state.put(consentDocuments, patient.id, key, { key, digest, updatedAt, active, rules });
    context.record({ subject });
    context.tell(patient.id, { institution: me, count: rules.length, rules, ended });
    review(context, patient);
    return active ? 'imported' : 'ended';
  },
});

/** A file that was only tried has still shown its institution who in it is enrolled. */
export const checkFile = transaction({
  callers: ['institution'],
  input: z.strictObject({ count: z.number().int() }),
  run(context, { count }) {
    context.record({ count });
    return null;
  },
});

/** A merge may have put a narrower grant in the place of a document's own. */
function successorOf(context: Context, patient: string, id: string): StoredRule {
  const rule = ownRule(context.state, patient, id);
  return rule.replacedBy === undefined ? rule : successorOf(context, patient, rule.replacedBy);
}

/**
 * Puts the rules where their date does, so that all she has decided since still comes after them.
 */
function enter(context: Context, patient: string, { date, rules }: Input): string[] {
  const { state, me, now, hierarchies } = context;
  const grants = rules.some(({ effect }) => effect === 'grant');
  if (grants && signingOf(state, patient, now).key) {
    throw new PlacetError('signature-required', 'She has bound a key, so only she can grant');
  }
  const history = [...state.scan(ruleHistory, patient)];
  // Of two documents with one date, the one that only denies counts as the later.
  const place = placeAt(history, date) + (grants ? '0' : '1');
  const unwanted = unwantedSince(
    hierarchies,
    history.map(([, rule]) => rule),
    date,
  );

  return rules.map((given) => {
    const rule = newRule(context, patient, given);
    const isInRule = (scope: Scope) => bearsOn(hierarchies, rule, scope);
    const except = [...rule.except, ...(rule.effect === 'grant' ? unwanted.filter(isInRule) : [])];
    addRule(context, patient, { ...rule, except, document: { date, enteredBy: me } }, place);
    return rule.id;
  });
}
