import { isClassification, systemsOf } from '../src/fhir/labelling/code-systems.js';
import { DEFAULT_CODE_TABLE } from '../src/fhir/labelling/code-table.js';
import { Labeller } from '../src/fhir/labelling/labelling.js';
import type { Resource } from '../src/fhir/resources/resource.js';
import { groupBy } from '../src/input/group-by.js';
import { atOnce } from '../src/input/steps.js';
import { listsIn, ORDINARY, type List, type ListedCode } from './code-lists.js';
import type { Row, Scenario } from './scenario.js';

const FOLDER = process.env.PLACET_CODE_LISTS ?? '';
/** Only the lists in this subfolder count towards the targets. */
const HELD_OUT = 'held-out';

export const labels: Scenario = {
  name: 'labels',
  title: 'Recall and false alarms of the default code table, on public lists',
  whyNot: () =>
    FOLDER === '' ? 'Skipped: PLACET_CODE_LISTS names no folder of code lists.' : undefined,
  run() {
    const labeller = new Labeller(DEFAULT_CODE_TABLE);
    const rows = Array.from(listsIn(FOLDER), (list) => measure(labeller, list)).flat();
    if (rows.length === 0) throw new Error(`${FOLDER} has no .csv or .ndjson list`);
    return Promise.resolve(rows);
  },
  figures(rows) {
    const heldOut = rows.filter(({ list }) => String(list).startsWith(HELD_OUT));
    const sensitive = heldOut.filter(({ category }) => category !== ORDINARY);
    const ordinary = heldOut.filter(({ category }) => category === ORDINARY);
    const byCategory = [...groupBy(sensitive, ({ category }) => String(category)).values()];
    const bare = sensitive.filter((row) => row['bare %'] !== '');
    return {
      ...(sensitive.length > 0 && {
        recallWithDisplay: Math.min(...byCategory.map((some) => pooled(some, 'labelled %'))),
      }),
      ...(bare.length > 0 && { recallBare: pooled(bare, 'bare %') }),
      ...(ordinary.length > 0 && {
        falseAlarms: Math.max(...ordinary.map((row) => Number(row['labelled %']))),
      }),
    };
  },
};

/**
 * A sensitive code counts only with the label of its own category, an ordinary one with any. The
 * columns `any` count every label: such a code is withheld too, but under another category.
 */
function measure(labeller: Labeller, { name, codes, records }: List): Row[] {
  const shares = (category: string, resources: readonly Resource[]) => {
    const labelled = resources
      .map((resource) => labelsOf(labeller, resource))
      .filter((found) => found.length > 0);
    const own = labelled.filter((found) => category === ORDINARY || found.includes(category));
    const percent = ({ length }: readonly unknown[]) => (100 * length) / resources.length;
    return { own: percent(own), any: percent(labelled) };
  };
  const row = (category: string, resources: readonly Resource[], bare?: readonly Resource[]) => {
    const [whole, alone] = [shares(category, resources), bare && shares(category, bare)];
    return {
      list: name,
      category,
      entries: resources.length,
      'labelled %': whole.own,
      'any %': whole.any,
      'bare %': alone?.own ?? '',
      'bare any %': alone?.any ?? '',
    };
  };
  if (records.length > 0) return [row(ORDINARY, records)];
  const byCategory = [...groupBy(codes, ({ category }) => category)];
  return byCategory
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([category, some]) => {
      const isClassified = some.every((code) => code.code && isClassification(systemsOf(code)[0]));
      const bare = isClassified
        ? some.map((code) => conditionOf({ ...code, display: '' }))
        : undefined;
      return row(category, some.map(conditionOf), bare);
    });
}

/** Drugs too: the name of a medication would be read with more terms, and flatter the figure. */
function conditionOf({ system, code, display }: ListedCode): Resource {
  return { resourceType: 'Condition', code: { coding: [{ system, code, display }] } };
}

/** Alone, so that nothing spreads to it. */
function labelsOf(labeller: Labeller, resource: Resource): readonly string[] {
  const item = { key: '', aliases: [], resource, labels: [] };
  const record = labeller.record();
  record.learn(item);
  atOnce(record.match(item));
  return record.finish().get('') ?? [];
}

function pooled(rows: readonly Row[], column: string): number {
  const sum = (value: (row: Row) => number) => rows.reduce((all, row) => all + value(row), 0);
  return (
    sum((row) => Number(row.entries) * Number(row[column])) / sum((row) => Number(row.entries))
  );
}
