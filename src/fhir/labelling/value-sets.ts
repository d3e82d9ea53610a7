import { z } from 'zod';
import { invalid } from '../../errors.js';
import { printable } from '../../input/printable.js';
import type { CodeTable } from './table-format.js';

const text = z.string().trim().min(1);

const conceptSet = z.object({
  system: text.optional(),
  concept: z.array(z.object({ code: text })).optional(),
  filter: z.array(z.unknown()).optional(),
  valueSet: z.array(text).optional(),
});

const member = z.object({
  system: text.optional(),
  code: text.optional(),
  get contains() {
    return z.array(member).optional();
  },
});

const expansion = z.object({
  extension: z.array(z.object({ url: text, valueBoolean: z.boolean().optional() })).optional(),
  next: text.optional(),
  total: z.number().optional(),
  offset: z.number().optional(),
  contains: z.array(member).optional(),
});

const valueSet = z.object({
  resourceType: z.literal('ValueSet'),
  id: text.optional(),
  url: text.optional(),
  version: text.optional(),
  compose: z
    .object({ include: z.array(conceptSet), exclude: z.array(conceptSet).optional() })
    .optional(),
  expansion: expansion.optional(),
});

const bundle = z.object({
  resourceType: z.literal('Bundle'),
  entry: z.array(z.object({ resource: valueSet })).min(1),
});

/** One ValueSet, or a Bundle of them. */
export const valueSetFile = z
  .discriminatedUnion('resourceType', [valueSet, bundle])
  .transform((file) =>
    file.resourceType === 'Bundle' ? file.entry.map(({ resource }) => resource) : [file],
  );

type ValueSet = z.infer<typeof valueSet>;
type Member = z.infer<typeof member>;
/** A system and a code, by a key of both. */
type Codes = Map<string, readonly [system: string, code: string]>;

export interface GivenValueSet {
  readonly category: string;
  /** Where it came from, for a refusal to name. */
  readonly source: string;
  readonly valueSet: ValueSet;
}

const INCOMPLETE = /\/valueset-(toocostly|unclosed)$/;
const EXPAND = 'Give its expansion, from $expand on a terminology server';

/** The table with the codes of these ValueSets too. Refuses one whose codes are not all known. */
export function withValueSets(table: CodeTable, all: readonly GivenValueSet[]): CodeTable {
  const categories = new Map(Object.entries(table.categories));
  for (const given of all) {
    const found = codesOf(given, all, []);
    if (found.size === 0) throw refusal(given, 'has no codes, so it would label nothing');
    const category = categories.get(given.category);
    const codes = new Map(Object.entries(structuredClone(category?.codes ?? {})));
    for (const [system, code] of found.values()) {
      if (!codes.has(system)) codes.set(system, []);
      codes.get(system)?.push(code);
    }
    categories.set(given.category, { ...category, codes: Object.fromEntries(codes) });
  }
  return { ...table, categories: Object.fromEntries(categories) };
}

/** @param path the ValueSets that led to this one */
function codesOf(
  given: GivenValueSet,
  all: readonly GivenValueSet[],
  path: readonly GivenValueSet[],
): Codes {
  const { compose, expansion } = given.valueSet;
  if (expansion) return expanded(given, expansion);
  if (!compose) throw refusal(given, 'has neither a compose nor an expansion');
  if (path.includes(given)) throw refusal(given, 'includes itself');

  const named = (canonical: string) => {
    const other = all.find(({ valueSet: { url, version = '' } }) =>
      [url, `${url ?? ''}|${version}`].includes(canonical),
    );
    if (other) return codesOf(other, all, [...path, given]);
    throw refusal(given, `names ${printable(canonical, 200)}, which was not given. ${EXPAND}`);
  };
  // FHIR R4, ValueSet.compose.include: a code must meet all conditions of one entry.
  const selected = (entry: z.infer<typeof conceptSet>) => {
    const [first = [], ...rest] = [...listed(given, entry), ...(entry.valueSet ?? []).map(named)];
    return [...first].filter(([key]) => rest.every((codes) => codes.has(key)));
  };
  const codes = new Map(compose.include.flatMap(selected));
  for (const [key] of compose.exclude?.flatMap(selected) ?? []) codes.delete(key);
  return codes;
}

function listed(given: GivenValueSet, entry: z.infer<typeof conceptSet>): Codes[] {
  const { system, concept = [], filter = [], valueSet = [] } = entry;
  if (filter.length > 0) throw refusal(given, `has a filter and no expansion. ${EXPAND}`);
  if (system === undefined && concept.length === 0 && valueSet.length > 0) return [];
  if (system === undefined) throw refusal(given, 'has an entry without a system');
  if (concept.length === 0) {
    throw refusal(given, `takes from ${printable(system, 200)} without listing codes. ${EXPAND}`);
  }
  return [new Map(concept.map(({ code }) => [`${system}|${code}`, [system, code]]))];
}

function expanded(given: GivenValueSet, page: z.infer<typeof expansion>): Codes {
  const flat = (one: Member): Member[] => [one, ...(one.contains ?? []).flatMap(flat)];
  const members = (page.contains ?? []).flatMap(flat);
  const { total = 0, offset = 0, next, extension = [] } = page;
  if (total > members.length || offset > 0 || next !== undefined) {
    throw refusal(given, 'has only one page of its expansion. Expand it with a higher count');
  }
  if (extension.some(({ url, valueBoolean }) => INCOMPLETE.test(url) && valueBoolean !== false)) {
    throw refusal(given, 'has an expansion that its server marked as incomplete');
  }
  const codes: Codes = new Map();
  for (const { system, code } of members) {
    // An entry without a code only groups others.
    if (code === undefined) continue;
    if (system === undefined) throw refusal(given, `has no system for "${printable(code, 60)}"`);
    codes.set(`${system}|${code}`, [system, code]);
  }
  return codes;
}

function refusal({ source, valueSet: { url, id } }: GivenValueSet, cause: string) {
  const name = url ?? id;
  return invalid(source, `the ValueSet ${name ? `${printable(name, 200)} ` : ''}${cause}`);
}
