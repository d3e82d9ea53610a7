// A rule's scope, from options and from a file.
import { InvalidArgumentError, type Command } from 'commander';
import type { BodyOf } from '../../client/index.js';
import { invalid } from '../../errors.js';
import { parsePair, parsePath, repeatable, single } from './options.js';

type Rule = BodyOf<'updateConsent'>;
type Scope = NonNullable<Rule['except']>[number];

const FIELDS: Readonly<Record<keyof Scope, readonly [value: string, description: string]>> = {
  role: ['node', 'such as care-staff (default: any)'],
  institution: ['node', 'default: any'],
  purpose: ['node', 'such as treatment; a grant must name it'],
  dataType: ['node', 'such as mental-health (default: any)'],
  from: ['date', 'default: now'],
  to: ['date', 'the last year, month or day, or an instant; a grant must name it'],
  processor: ['id', 'only this person'],
  asset: ['id', 'only this asset'],
  dataFrom: ['date', 'only data from this date on'],
  dataTo: ['date', 'only data up to this date'],
};

const flagOf = (field: string) => field.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

export interface RuleOptions extends Omit<Rule, 'effect'> {
  readonly file?: string;
}

export const exceptOption = () =>
  repeatable(
    '--except <scope>',
    'what it does not cover, such as role=nurse,data-type=genetic',
    parseScope,
  );

export function addRuleOptions(command: Command): Command {
  for (const [field, [value, description]] of Object.entries(FIELDS)) {
    command.addOption(single(`--${flagOf(field)} <${value}>`, description));
  }
  return command
    .addOption(exceptOption())
    .addOption(single('--file <file>', 'a rule as JSON, to which the options add', parsePath));
}

export async function readRule(effect: Rule['effect'], options: RuleOptions): Promise<Rule> {
  const { file, ...given } = options;
  if (file === undefined) return { ...given, effect };
  const { ruleInput } = await import('../../consent/rule.js');
  const { readJsonFile } = await import('../../input/file.js');
  const written = await readJsonFile(file, ruleInput.partial({ effect: true }));
  if ((written.effect ?? effect) !== effect) {
    throw invalid(file, `effect: is ${written.effect ?? ''}, but the command is ${effect}`);
  }
  const twice = Object.keys(given).find((field) => field in written);
  if (twice) throw invalid(`--${flagOf(twice)}`, `${file} gives it too`);
  return { ...written, ...given, effect };
}

function parseScope(text: string): Scope {
  const names = Object.keys(FIELDS);
  const scope: Record<string, string> = {};
  // A node's id may have a comma in it.
  for (const part of text.split(/,(?=[^,=]*=)/)) {
    const [name, value] = parsePair(part, '=', 'FIELD=VALUE, with commas between several');
    const field = names.find((known) => flagOf(known) === flagOf(name));
    if (!field) {
      throw new InvalidArgumentError(`"${name}" is not one of ${names.map(flagOf).join(', ')}.`);
    }
    if (field in scope) throw new InvalidArgumentError(`Use one --except for each ${name}.`);
    scope[field] = value;
  }
  return scope;
}

/** As `--except` takes it. */
export const formatScope = (scope: Scope) =>
  Object.entries<string | undefined>(scope)
    .flatMap(([field, value]) => (value && value !== 'any' ? `${flagOf(field)}=${value}` : []))
    .join(',');
