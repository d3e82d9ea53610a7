// A table of consents. The rows with one patient, form number and date are one version of a form.
import { hash } from 'node:crypto';
import { perTree, ROOT, TREES } from '../../consent/hierarchy.js';
import { ALWAYS, type Period } from '../../consent/period.js';
import { EFFECTS, type Effect, type ScopeInput } from '../../consent/rule.js';
import { bearsOn } from '../../consent/scope.js';
import { namesOf } from '../../contract/patients/details.js';
import { likenessOf } from '../../contract/patients/names.js';
import { isPlaceholder } from '../../contract/patients/numbering.js';
import { isRefusal } from '../../errors.js';
import { distinct } from '../../fhir/consent/rules.js';
import { giveWay, mapInSlices } from '../../input/give-way.js';
import { groupBy } from '../../input/group-by.js';
import type { Row } from '../../table/sheet.js';
import {
  lookalikesOf,
  mayGrant,
  RETIRED,
  strangerWith,
  whomByNumbers,
  type Addressee,
} from './addressees.js';
import { oneOf, type Cells } from './cells.js';
import { checkName, IDENTIFIER, kind, NAME } from './columns.js';
import type { Desk } from './desk.js';
import { AS_TEXT, numberIn } from './numbers.js';
import { arranged, stepsOf, type Arrival } from './versions.js';

const COLUMNS = {
  ...IDENTIFIER,
  ...NAME,
  form: 'form id, form number, document, formulier',
  date: 'signed, signed on, date signed, datum',
  decision: 'effect, consent, toestemming, einwilligung',
  signer: 'signed by, signatory, ondertekend door, getekend door, unterschrieben von',
  purpose: 'doel, zweck',
  role: 'rol, rolle',
  institution: 'instelling, einrichtung',
  dataType: 'data, gegevens, daten',
  from: 'start, valid from, van, von',
  to: 'end, until, valid until, valid to, tot, bis',
};
type Column = keyof typeof COLUMNS;

const readDecision = oneOf({
  grant: 'permit, allow, yes, ja, oui',
  revoke: 'deny, refuse, no, nee, nein, non',
  block: 'never',
  withdrawn: 'inactive, ingetrokken, widerrufen',
  'entered-in-error': 'onterecht ingevoerd, irrtümlich erfasst',
});

const readSigner = oneOf({
  patient: 'self, herself, himself, patiënt, zelf, patientin, selbst',
  other: `parent, parents, mother, father, guardian, representative, proxy, ouder, ouders, moeder,
    vader, voogd, vertegenwoordiger, eltern, mutter, vater, vormund, betreuer, vertreter`,
});

interface Line {
  readonly row: Row<Column>;
  readonly addressee: Addressee;
  /** Made of what the row says, if it has no number. */
  readonly form: string;
  readonly isNumbered: boolean;
  readonly signed: Period;
  readonly decision: ReturnType<typeof readDecision>;
  readonly signer: ReturnType<typeof readSigner> | undefined;
  readonly scope: ScopeInput;
}

export const consents = kind({
  columns: COLUMNS,
  required: [['identifier'], ['date'], ['decision']],
  knowsAllColumns: true,
  isMisplaced({ cells: { identifier, decision = '' } }) {
    try {
      return identifier !== undefined && !!readDecision(decision);
    } catch (error) {
      if (isRefusal(error)) return false;
      throw error;
    }
  },
  async steps(rows, cells, desk) {
    const lines: Line[] = [];
    for (const row of rows) {
      await giveWay();
      lines.push(...lineOf(row, cells, desk));
    }
    const forms = groupBy(lines, ({ addressee, form, signed }) =>
      JSON.stringify([addressee.id, form, signed.from]),
    );
    const arrivals = await mapInSlices(forms.values(), (same) => arrivalOf(same, cells, desk));
    const inOrder = arranged(desk, arrivals, cells.notes);
    return (await mapInSlices(inOrder, (one) => stepsOf(one, one.place))).flat();
  },
});

function lineOf(row: Row<Column>, cells: Cells, desk: Desk): Line[] {
  const decision = cells.required(row, 'decision', readDecision);
  const addressee = addresseeIn(row, cells, desk, decision === 'grant');
  const signed = cells.required(row, 'date', (text) => desk.calendar.span('date', cells.day(text)));
  const signer = cells.optional(row, 'signer', readSigner);
  const [from, to] = (['from', 'to'] as const).map((end) => cells.optional(row, end, cells.day));
  const scope = { ...perTree((tree) => cells.optional(row, tree, cells.node(tree))), from, to };
  const number = cells.optional(row, 'form', cells.number);
  const isNumbered = number !== undefined && !isPlaceholder({ system: '', value: number });
  if (decision === 'entered-in-error' && !isNumbered) {
    const message =
      'it has no form; for a row without one, give the one in the report of its import';
    cells.refuse(row, 'form', message);
  }
  if (decision === 'withdrawn' && !isNumbered && !namesAnything(scope)) {
    cells.refuse(row, 'form', 'it has no form, and names no purpose or anything else to withdraw');
  }
  if (!addressee || !signed || !decision) return [];
  const form = number ?? hash('sha256', JSON.stringify([signed.from, decision, scope]));
  return [{ row, addressee, form, isNumbered, signed, decision, signer, scope }];
}

function addresseeIn(row: Row<Column>, cells: Cells, desk: Desk, grants: boolean) {
  const number = numberIn(row, cells, desk);
  if (!number) return undefined;
  const whom = whomByNumbers(desk, [number]);
  if (grants && !('id' in whom && mayGrant(whom))) {
    cells.refuse(row, 'identifier', 'patient: is not enrolled at your institution');
    return undefined;
  }
  if ('id' in whom) {
    if (whom.isRetired) cells.note(row, 'identifier', RETIRED);
    checkName(row, whom.numbers[0] ?? number, cells, desk, ['same']);
    return whom;
  }
  const differs = "it differs from a patient's number only in its leading zeros or its format";
  const family = row.cells.family ?? row.cells.name ?? '';
  const isSomeoneElse = lookalikesOf(desk, number).every(
    (one) => !['same', 'related', 'unknown'].includes(likenessOf([{ family }], namesOf(one))),
  );
  if (isSomeoneElse) cells.note(row, 'identifier', differs);
  else cells.refuse(row, 'identifier', `${differs}; ${AS_TEXT}`);
  return isSomeoneElse ? strangerWith(desk, [number]) : undefined;
}

const namesAnything = (scope: ScopeInput) => TREES.some((tree) => scope[tree] !== undefined);

function arrivalOf(lines: readonly [Line, ...Line[]], cells: Cells, desk: Desk) {
  const [{ row, addressee, form, isNumbered, signed }] = lines;
  const says = (decision: Line['decision']) => lines.some((line) => line.decision === decision);
  const mistaken = says('entered-in-error') || undefined;
  const active = !mistaken && !says('withdrawn');
  const signers = lines.flatMap(({ signer }) => signer ?? []);
  const version: Arrival['version'] = {
    key: `paper ${form}`,
    date: signed.from,
    dateEnd: Math.max(...lines.map((line) => line.signed.to)),
    updatedAt: signed.from,
    active,
    mistaken,
    rules: mistaken ? struckOut(lines, cells) : rulesOf(lines, active, cells, desk),
    signer: signers.includes('other') ? 'other' : signers[0],
    identity: isNumbered ? { unique: false } : undefined,
  };
  const place = (field = '') => row.place(field === 'patient' ? 'identifier' : (field as Column));
  return { path: row.place(), form, addressee, version, place };
}

/** A row that picks out part of a form must not take the form's other refusals with it. */
function struckOut(lines: readonly Line[], cells: Cells): [] {
  const nodesOf = ({ scope }: Line) => JSON.stringify(perTree((tree) => scope[tree]));
  const errors = lines.filter(({ decision }) => decision === 'entered-in-error');
  const isWhole = errors.some(({ scope }) => !namesAnything(scope));
  for (const line of lines.filter((one) => !errors.includes(one))) {
    if (isWhole || errors.some((one) => nodesOf(one) === nodesOf(line))) {
      cells.note(line.row, 'decision', 'its form was entered in error, so it does not count');
    } else {
      const message = 'another row strikes out its whole form; to keep it, give it another number';
      cells.refuse(line.row, 'decision', message);
    }
  }
  return [];
}

function rulesOf(lines: readonly Line[], active: boolean, cells: Cells, desk: Desk) {
  const { calendar, hierarchies, now } = desk;
  const rules = lines.flatMap(({ row, decision, scope }): (ScopeInput & { effect: Effect })[] => {
    const { from, to, ...nodes } = scope;
    if (decision === 'withdrawn') {
      // Such a row often keeps the period of the grant that it withdraws.
      if (from ?? to)
        cells.note(row, to ? 'to' : 'from', 'a withdrawal holds at once and for good');
      return namesAnything(scope) ? [{ effect: 'revoke', ...nodes }] : [];
    }
    if (decision === 'grant' && !active) {
      cells.note(row, 'decision', 'its form was withdrawn on the same day, so it grants nothing');
      return [];
    }
    if (to !== undefined && calendar.span('to', to).to <= now) {
      cells.note(row, 'to', 'its period has ended, so it makes no rule');
      return [];
    }
    return EFFECTS.filter((effect) => effect === decision).map((effect) => ({ effect, ...scope }));
  });

  // What she refused beats what she allowed, wherever the contract puts the two.
  const nodesIn = (scope: ScopeInput) => ({
    ...perTree((tree) => scope[tree] ?? ROOT),
    period: ALWAYS,
  });
  const sorted = distinct(rules).sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  const refusals = sorted.filter(({ effect }) => effect !== 'grant');
  const granted = sorted
    .filter(({ effect }) => effect === 'grant')
    .map((grant) => {
      const except = refusals
        .filter((one) => bearsOn(hierarchies, nodesIn(grant), nodesIn(one)))
        .map(({ effect, ...scope }) => scope);
      return except.length > 0 ? { ...grant, except } : grant;
    });
  return [...granted, ...refusals];
}
