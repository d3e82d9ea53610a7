// Options that several commands share, and how their text is read.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ZodType } from 'zod';
import { invalid, PlacetError } from '../../errors.js';

const DEFAULT_PORT = 8470;
const DEFAULT_URL = `http://127.0.0.1:${DEFAULT_PORT}`;

interface Globals {
  readonly url: string;
  readonly token?: string;
  readonly delegation?: string;
  readonly idempotencyKey?: string;
  readonly json?: true;
  readonly quiet?: true;
}

export function addGlobalOptions(program: Command): void {
  program
    .addOption(new Option('--url <url>', 'the node').env('PLACET_URL').default(DEFAULT_URL))
    .addOption(new Option('--token <token>', 'who you are').env('PLACET_TOKEN'))
    .option('--delegation <id>', 'act for a patient, as her proxy or guardian')
    .option('--idempotency-key <key>', 'a write that is repeated with it takes effect once')
    .option('--json', 'print JSON')
    .addOption(new Option('-q, --quiet', 'print only ids, tokens or URLs').conflicts('json'));
}

export const globalsOf = (command: Command) => command.optsWithGlobals<Globals>();

/** Refuses a second value: of `--role nurse --role doctor`, a block would silently lose one. */
export function single(flags: string, description: string, parse?: (text: string) => unknown) {
  return new Option(flags, description).argParser((text: string, earlier: unknown) => {
    if (earlier !== undefined) throw new InvalidArgumentError('It may be given only once.');
    return parse ? parse(text) : text;
  });
}

export const required = (...option: Parameters<typeof single>) =>
  single(...option).makeOptionMandatory();

export const repeatable = (flags: string, description: string, parse: (text: string) => unknown) =>
  new Option(flags, `${description}; repeatable`).argParser(
    (text: string, earlier: unknown[] | undefined) => [...(earlier ?? []), parse(text)],
  );

/** An empty path, as from a variable that is not set, would mean the current folder. */
export function parsePath(text: string): string {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}

export const dataOption = () => required('--data <dir>', "the node's data folder", parsePath);

export const keyFileOption = () =>
  single('--key-file <file>', "the node's keys (default: the data folder + .key)", parsePath);

export const portOption = () =>
  new Option('--port <number>', '0 takes any free port')
    .argParser(wholeNumber(0, 65_535))
    .default(DEFAULT_PORT);

export const wholeNumber = (min: number, max: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
};

export type Pair = readonly [string, string];

/** Splits at the first separator, so that the second part may contain it. */
export function parsePair(text: string, separator: string, form: string): Pair {
  const at = text.indexOf(separator);
  const pair = [text.slice(0, at).trim(), text.slice(at + 1).trim()] as const;
  if (at === -1 || pair.includes('')) throw new InvalidArgumentError(`It must be ${form}.`);
  return pair;
}

export function parseIdentifier(text: string) {
  const [system, value] = parsePair(text, '|', "'SYSTEM|VALUE', in quotes");
  return { system, value };
}

export const limitOption = () =>
  repeatable('--limit <name=value>', 'change a limit', (text) =>
    parsePair(text, '=', 'NAME=VALUE'),
  );

/** The limits of a schema, with those of `--limit` in place of their defaults. */
export async function readLimits<Limits extends object>(
  schema: ZodType<Limits>,
  given: readonly Pair[] = [],
): Promise<Limits> {
  const { parseInput } = await import('../../input/schema.js');
  const names = Object.keys(schema.parse({}));
  for (const [name, value] of given) {
    if (!names.includes(name)) throw invalid(`--limit ${name}`, `not one of ${names.join(', ')}`);
    if (!/^\d+$/.test(value)) throw invalid(`--limit ${name}`, `"${value}" is not a whole number`);
  }
  try {
    return parseInput(schema, Object.fromEntries(given.map(([name, n]) => [name, Number(n)])));
  } catch (error) {
    if (!(error instanceof PlacetError)) throw error;
    throw new PlacetError(error.code, `--limit ${error.message}`);
  }
}

export function parseBaseUrl(text: string): string {
  const url = plainUrl(text);
  if (url) return url.href.replace(/\/+$/, '');
  throw new InvalidArgumentError('It must be an http or https URL, with no user name or query.');
}

export function plainUrl(text: string): URL | undefined {
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  return url.href === url.origin + url.pathname ? url : undefined;
}

export const hexOf = (bytes: number) => (text: string) => {
  if (new RegExp(`^[\\da-f]{${2 * bytes}}$`, 'i').test(text)) return text.toLowerCase();
  throw new InvalidArgumentError(`It must be ${2 * bytes} hexadecimal digits.`);
};

export const minTcbOption = () =>
  single(
    '--min-tcb <levels>',
    'SEV-SNP: the least, as bootloader=N,tee=N,snp=N,microcode=N',
    (text) => {
      const [, ...levels] =
        /^bootloader=(\d+),tee=(\d+),snp=(\d+),microcode=(\d+)$/.exec(text) ?? [];
      const [bootloader, tee, snp, microcode] = levels.map(Number);
      if (levels.length > 0) return { bootloader, tee, snp, microcode };
      throw new InvalidArgumentError('It must be as `placet attest verify` prints it.');
    },
  );
