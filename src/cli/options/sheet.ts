// Which sheet of a consent form is meant, and what stands on it.
import { Option, type Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { repeatable, single, wholeNumber } from './options.js';

type Kind = BodyOf<'takeForm'>['kind'];

export interface SheetOptions {
  readonly atVersion?: number;
  readonly kind?: Kind;
  readonly language?: string;
}

export interface ChoiceOptions extends SheetOptions {
  readonly part?: string[];
}

export interface PaperOptions extends ChoiceOptions {
  readonly day?: string;
  readonly signer?: string;
  readonly relation?: string;
  readonly until?: string;
}

export const versionOption = () =>
  single('--at-version <number>', 'the version of the form', wholeNumber(1, 1e9));

export const withSheet = (command: Command) =>
  command
    .addOption(versionOption())
    .addOption(new Option('--kind <kind>').choices(['consent', 'refusal', 'withdrawal']))
    .addOption(single('--language <code>', "default: the form's own"));

export const withChoice = (command: Command) =>
  withSheet(command).addOption(repeatable('--part <id>', 'a part that is ticked', String));

export const withPaper = (command: Command) =>
  withChoice(command)
    .addOption(single('--day <date>', 'on which it was signed'))
    .addOption(single('--signer <name>', 'whoever signed in her place'))
    .addOption(single('--relation <text>', 'of that person to her'))
    .addOption(single('--until <date>', 'the latest end of its grants'));

export const sheetIn = ({ atVersion: version, kind, language }: SheetOptions) => ({
  version,
  kind,
  language,
});

/** The version has no default: what she has read may not be the latest. */
export function choiceIn({ atVersion: version, kind, language, part = [] }: ChoiceOptions) {
  if (version === undefined) throw invalid('--at-version', 'must say which version was signed');
  return { version, kind, language, parts: part };
}

export function paperIn({ day, signer: name, relation, until, ...choice }: PaperOptions) {
  if ((name === undefined) !== (relation === undefined)) {
    throw invalid('--signer', 'goes together with --relation');
  }
  const signer = name && relation ? { name, relation } : undefined;
  return { ...choiceIn(choice), day, signer, until };
}
