// A form on paper: blank, and as she has signed it.
import type { Rows } from '../../contract/core/table.js';
import { editionOf, sheetOf, type Sheet } from '../../contract/forms/blank-forms.js';
import type { FormKind } from '../../contract/forms/inputs.js';
import { digestOfStatement, statementOf } from '../../contract/forms/signed-forms.js';
import type { BlankForm, SignedForm } from '../../contract/forms/tables.js';
import type { Block, Frame } from '../../print/document.js';
import { SEPARATOR } from '../../wording/scopes.js';
import type { Words } from '../../wording/words.js';
import type { OwnSignature } from './evidence.js';
import { wordsFor } from './form-wording.js';

export interface Pages {
  readonly frame: Frame;
  readonly blocks: readonly Block[];
}

type Which = Pick<SignedForm, 'institution' | 'form' | 'version' | 'kind'>;

export const fact = (name: string, text: string | undefined): Block[] =>
  text === undefined ? [] : [{ kind: 'fact', name, text }];

function frameOf(words: Words, sheet: Sheet, { institution, form, version }: Which): Frame {
  const footer = [
    words.label('institution', institution),
    sheet.heading,
    words.say('version', form, version),
  ];
  return {
    title: sheet.title,
    language: sheet.language,
    footer: footer.join(SEPARATOR),
    pageNumber: words.say('page', '{0}', '{1}'),
  };
}

/** @param ticked undefined for a blank */
function blocksOf(
  words: Words,
  sheet: Sheet,
  { institution }: Which,
  ticked?: readonly string[],
): Block[] {
  return [
    {
      kind: 'small',
      text: [words.label('institution', institution), sheet.heading].join(SEPARATOR),
    },
    { kind: 'title', text: sheet.title },
    ...(sheet.text === '' ? [] : [{ kind: 'text', text: sheet.text } as const]),
    { kind: 'heading', text: words.say('choices') },
    { kind: 'text', text: sheet.instruction },
    ...sheet.parts.map(({ id, title, meaning }): Block => {
      const isTicked = ticked?.includes(id);
      // In words too, for whoever has it read out.
      const text = ticked
        ? `${title} (${words.say(isTicked ? 'yes' : 'no').toLowerCase()})`
        : title;
      return { kind: 'box', text, isTicked, notes: meaning };
    }),
  ];
}

export function blankPages(
  rows: Rows,
  blank: BlankForm,
  version: number,
  kind: FormKind,
  language?: string,
): Pages {
  const sheet = sheetOf(editionOf(rows, blank, version), kind, language);
  const words = wordsFor(rows, sheet.language);
  const which = { institution: blank.institution, form: blank.id, version, kind };
  const query = new URLSearchParams({
    ...which,
    version: String(version),
    language: sheet.language,
  });
  const blanks = (...keys: Parameters<Words['say']>[0][]): Block => ({
    kind: 'blanks',
    names: keys.map((key) => words.say(key)),
  });
  return {
    frame: { ...frameOf(words, sheet, which), code: `placet:form?${query.toString()}` },
    blocks: [
      ...blocksOf(words, sheet, which),
      { kind: 'heading', text: words.say('signature') },
      blanks('name', 'birthDate', 'number'),
      blanks('date', 'signature'),
      blanks('inHerPlace'),
    ],
  };
}

/** As she is told it. An invalidation that waits for its check still has its refusals. */
export function stateOf({ state, unchecked }: SignedForm) {
  if (unchecked) return 'unchecked';
  return state === 'in-doubt' ? 'invalid' : state;
}

export function signedPages(rows: Rows, signed: SignedForm, signature?: OwnSignature): Pages {
  const statement = statementOf(rows, signed);
  const words = wordsFor(rows, signed.language);
  const { patient, signer, way, date, until } = signed;
  return {
    frame: frameOf(words, statement, signed),
    blocks: [
      ...blocksOf(words, statement, signed, signed.parts),
      { kind: 'heading', text: words.say('signature') },
      ...fact(words.say('patient'), patient.name),
      ...fact(words.say('birthDate'), patient.birthDate),
      ...fact(words.say('signedBy'), signer ? `${signer.name} (${signer.relation})` : patient.name),
      ...fact(words.say('signedAt'), way === 'paper' ? words.day(date) : words.moment(date)),
      ...fact(words.say('way'), words.say(`way.${way}`)),
      ...fact(words.say('endsAt'), until === undefined ? undefined : words.day(until - 1)),
      ...(signature && 'strokes' in signature
        ? [{ kind: 'drawing', strokes: signature.strokes } as const]
        : fact(words.say('signature'), signature?.name)),
      ...fact(words.say('state'), words.say(`state.${stateOf(signed)}`)),
      { kind: 'heading', text: words.say('proof') },
      ...[
        words.say('verify'),
        `${words.say('reference')}: ${signed.id}`,
        `${words.say('digest')}: ${digestOfStatement(statement)}`,
        `${words.say('evidence')}: ${signed.evidence.sha256}`,
      ].map((text) => ({ kind: 'small', text }) as const),
    ],
  };
}
