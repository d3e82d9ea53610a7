// How consent forms read in a terminal.
import type { AnswerOf, ItemOf } from '../../client/index.js';
import { time } from './cells.js';
import { fields, table, type Columns } from './table.js';

type Sheet = AnswerOf<'getSignedForm'>['sheet'];

export const stateOf = ({ state, unchecked }: ItemOf<'listWaitingForms'>) =>
  unchecked ? `${state}, to be checked` : state;

export const SIGNED: Columns<ItemOf<'listSignedForms'>> = {
  id: ({ id }) => id,
  form: ({ form, version }) => `${form} ${version}`,
  kind: ({ kind }) => kind,
  ticked: ({ parts }) => parts.join(', '),
  signed: ({ signedAt }) => time(signedAt),
  way: ({ way }) => way,
  state: stateOf,
};

export const sheetLines = (sheet: Sheet, ticked: readonly string[] = []) => [
  `${sheet.heading}: ${sheet.title}`,
  '',
  ...sheet.text.split(/\r?\n/),
  '',
  sheet.instruction,
  ...sheet.parts.flatMap(({ id, title, meaning }) => [
    '',
    `[${ticked.includes(id) ? 'x' : ' '}] ${id}: ${title}`,
    ...meaning.map((line) => `    ${line}`),
  ]),
];

export const statusLines = ({ status, why, until, parts }: AnswerOf<'getFormStatus'>) => [
  ...fields({ Status: status, Until: time(until), 'Ask her': why ? `yes (${why})` : 'no' }),
  ...table(parts, { part: ({ id }) => id, status: (part) => part.status }),
];
