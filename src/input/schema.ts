import { isLosslessNumber, isSafeNumber } from 'lossless-json';
import { z, type core, type ZodType } from 'zod';
import { PlacetError } from '../errors.js';
import { printable } from './printable.js';

const MAX_PROBLEMS = 3;
const MAX_PATH_LENGTH = 120;
const MAX_CAUSE_LENGTH = 240;

interface Problem {
  readonly path: readonly PropertyKey[];
  readonly cause: string;
}

/** The field by which a file says its format. */
export const formatField = <Format extends number>(format: Format) =>
  z.literal(format, {
    error: ({ input }) =>
      typeof input === 'number' && input > format
        ? `${input} is of a newer Placet; this one reads format ${format}`
        : undefined,
  });

/** Checks a value against its schema, and reports the first problems as `field.path[0]: cause`. */
export function parseInput<T>(schema: ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value, { error: plainCause, reportInput: true });
  if (result.success) return result.data;

  const { issues } = result.error;
  const numbers = new Set(issues.flatMap(wantedNumbers));
  if (numbers.size > 0) {
    const plain = withPlainNumbers(value, numbers);
    if (numbers.size === 0) return parseInput(schema, plain);
  }

  // A misspelt field also shows as a missing one, and the spelling is the cause.
  const problems = [
    ...issues.filter((issue) => issue.code === 'unrecognized_keys'),
    ...issues.filter((issue) => issue.code !== 'unrecognized_keys'),
  ].flatMap(problemsOf);
  const shown = problems.slice(0, MAX_PROBLEMS).map(describe);
  if (problems.length > shown.length) shown.push(`and ${problems.length - shown.length} more`);
  throw new PlacetError('invalid-input', shown.join('; '));
}

/** Spellings such as 12.0 and 1e6, where the schema wants the number and not its text. */
function wantedNumbers(issue: core.$ZodIssue): unknown[] {
  if (issue.code === 'invalid_union') return issue.errors.flat().flatMap(wantedNumbers);
  const { input } = issue;
  const wanted = issue.code === 'invalid_type' && issue.expected === 'number';
  return wanted && isLosslessNumber(input) && isSafeNumber(input.value) ? [input] : [];
}

/** Takes each number out of `wanted` as it is replaced. */
function withPlainNumbers(value: unknown, wanted: Set<unknown>): unknown {
  if (isLosslessNumber(value)) return wanted.delete(value) ? Number(value.value) : value;
  if (Array.isArray(value)) return value.map((item) => withPlainNumbers(item, wanted));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withPlainNumbers(item, wanted)]),
  );
}

/** Zod asks this only where the schema has no message of its own. */
function plainCause(issue: core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'invalid_type' || !isLosslessNumber(issue.input)) return undefined;
  return issue.expected === 'number'
    ? `${printable(issue.input.value)} is too large or has too many digits`
    : `expected ${issue.expected}, received number`;
}

function problemsOf(issue: core.$ZodIssue): Problem[] {
  const { path } = issue;
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ path: [...path, key], cause: 'unknown field' }));
  }
  // A refinement may point at an absent field, but has its own reason to give.
  if (issue.input === undefined && issue.code !== 'custom') return [{ path, cause: 'is required' }];
  if (issue.code === 'invalid_union' && issue.message === 'Invalid input') {
    return closestOption(issue.errors).map((inner) => ({
      ...inner,
      path: [...path, ...inner.path],
    }));
  }
  const { message } = issue.code === 'invalid_key' ? (issue.issues[0] ?? issue) : issue;
  const cause = message
    .replace(/^Invalid (input|option): /, '')
    .replace(/^(Invalid|Too) /, (word) => word.toLowerCase());
  return [{ path, cause }];
}

/** Of a union's options, the one that was probably meant: right in type, and least wrong. */
function closestOption(options: readonly core.$ZodIssue[][]): Problem[] {
  const [closest] = options
    .filter((issues) => !issues.some((i) => i.code === 'invalid_type' && i.path.length === 0))
    .map((issues) => issues.flatMap(problemsOf))
    .sort((a, b) => a.length - b.length);
  if (closest) return closest;
  const types = options.flat().flatMap((i) => (i.code === 'invalid_type' ? [i.expected] : []));
  const cause = types.length > 0 ? `expected ${[...new Set(types)].join(' or ')}` : 'is not valid';
  return [{ path: [], cause }];
}

function describe({ path, cause }: Problem): string {
  const field = path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key) || '""'}`))
    .join('')
    .replace(/^\./, '');
  return `${printable(field || 'input', MAX_PATH_LENGTH)}: ${printable(cause, MAX_CAUSE_LENGTH)}`;
}
