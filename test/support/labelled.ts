import { DEFAULT_CODE_TABLE, type CodeTable } from '../../src/fhir/labelling/code-table.js';
import { Labeller } from '../../src/fhir/labelling/labelling.js';
import type { AttachmentText } from '../../src/fhir/labelling/readable-text.js';
import type { Resource } from '../../src/fhir/resources/resource.js';
import { atOnce } from '../../src/input/steps.js';

interface Options {
  readonly table?: CodeTable;
  /** The labels that resources have already, by id. */
  readonly given?: Record<string, string[]>;
  /** What each PDF turns out to say. */
  readonly pdf?: AttachmentText;
}

/** The labels of one patient's resources, by id. */
export function labelsOfRecord(resources: readonly Resource[], options: Options = {}) {
  const { table = DEFAULT_CODE_TABLE, given = {}, pdf } = options;
  const items = resources.map((resource) => {
    const key = String(resource.id);
    return { key, aliases: [], resource, labels: given[key] ?? [] };
  });
  const record = new Labeller(table).record();
  for (const item of items) record.learn(item);
  const pdfs = items.flatMap((item) => atOnce(record.match(item)));
  for (const { give } of pdfs) if (pdf) atOnce(give(pdf));
  return Object.fromEntries(record.finish());
}
