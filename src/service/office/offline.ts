import { Calendar, isTimeZone } from '../../consent/calendar.js';
import { Hierarchy, perTree } from '../../consent/hierarchy.js';
import { consortiumLimits } from '../../contract/core/inputs.js';
import { invalid } from '../../errors.js';
import { readConsents } from '../../fhir/consent/documents.js';
import type { File } from '../../fhir/consent/files.js';
import type { ConsentOptions } from '../../fhir/consent/options.js';
import { treesOf, type Charter } from '../consortium/charter.js';

/**
 * The rules that documents come to, without a node. So it cannot know whether the patients and
 * processors exist, and a rule about one record names that by its reference.
 */
export function rehearseConsents(
  files: readonly File[],
  charter: Charter,
  options: ConsentOptions,
) {
  const { timeZone = 'UTC' } = charter;
  if (!isTimeZone(timeZone)) throw invalid('--time-zone', 'is not an IANA time zone');
  const nodes = treesOf(charter);
  const limits = consortiumLimits.parse({});
  const hierarchies = perTree(
    (tree) => new Hierarchy(tree, new Hierarchy(tree).grow(nodes[tree], limits)),
  );
  const setting = { ...options, hierarchies, calendar: new Calendar(timeZone), now: Date.now() };
  const { documents, problems, notes } = readConsents(files, setting, (_document, name) => [name]);
  const rules = problems.length > 0 ? [] : documents.flatMap((document) => document.rules);
  return { rules, problems, notes };
}
