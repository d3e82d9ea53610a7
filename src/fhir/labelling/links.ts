import { setOf } from '../resources/json.js';
import {
  DOCUMENT_TYPES,
  PAPERWORK_TYPES,
  PERSON_TYPES,
  VISIT_TYPES,
} from '../resources/resource-types.js';
import type { Link } from './contents.js';
import { Junction } from './spread.js';

/** All that is kept of a resource between the two passes. */
export interface Entry {
  readonly type: string;
  readonly isRoutine: boolean;
  readonly hasSecurityLabel: boolean;
  /** The categories that it is about. Only these pass to its own code and to its parts. */
  readonly about: Junction;
  /** The categories of which it shows any trace: its labels in the end. */
  readonly trace: Junction;
}

/** Elements that say why something was done, or what it continues. */
export const REASONS = setOf(`
  addresses basedOn medication medicationReference partOf priorPrescription reason reasonCode
  reasonReference authorizingPrescription request
`);

/** Elements whose targets belong to the resource that names them. */
const PARTS = setOf(`
  activity content goal hasMember imagingStudy media presentedForm report result specimen
`);

/** Nearly every resource names these, so a label passes only from a companion, which has its own. */
const PARTIES = setOf('Account Coverage Location Organization PractitionerRole');

/** A doctor needs these wherever they were written down, and they do not tell where. */
const SAFETY_TYPES = setOf('AllergyIntolerance Immunization');

export const isLinkable = ({ type }: Entry, isCompanion = false) =>
  isCompanion || !(PERSON_TYPES.has(type) || PARTIES.has(type));

/** The resources that go by one name: as a rule, one. It keeps shared names linear in cost. */
class Target {
  readonly entries: Entry[] = [];
  readonly #junctions = new Map<string, Junction>();

  /** A junction that is connected to each entry once, when it is first needed. */
  junction(role: string, connect: (junction: Junction, entry: Entry) => void): Junction {
    let junction = this.#junctions.get(role);
    if (!junction) {
      junction = new Junction();
      this.#junctions.set(role, junction);
      for (const entry of this.entries) connect(junction, entry);
    }
    return junction;
  }
}

/** Turns the references among one patient's resources into edges along which labels spread. */
export class Links {
  readonly #named = new Map<string, Entry[]>();
  readonly #targets = new Map<Entry | Entry[], Target>();

  name(entry: Entry, names: readonly string[], isCompanion = false): void {
    if (!isLinkable(entry, isCompanion)) return;
    for (const name of names) {
      const entries = this.#named.get(name);
      if (entries) entries.push(entry);
      else this.#named.set(name, [entry]);
    }
  }

  follow(source: Entry, link: Link): void {
    for (const name of link.names) {
      const target = this.#target(name);
      if (!target) continue;
      const isVisit = VISIT_TYPES.has(target.entries[0]?.type ?? '');
      if (isVisit && !PAPERWORK_TYPES.has(source.type) && link.key !== 'reasonReference') {
        joinVisit(source, target);
      } else {
        cite(source, target, link);
      }
    }
  }

  #target(name: string): Target | undefined {
    const entries = this.#named.get(name);
    if (!entries) return undefined;
    // One resource is one target, by whichever of its names it is found.
    const identity = entries.length === 1 && entries[0] ? entries[0] : entries;
    let target = this.#targets.get(identity);
    if (!target) {
      target = new Target();
      for (const entry of entries) target.entries.push(entry);
      this.#targets.set(identity, target);
    }
    return target;
  }
}

function cite(source: Entry, target: Target, { element }: Link): void {
  traceOf(target).leadsTo(source.trace);
  if (REASONS.has(element)) aboutOf(target).leadsTo(source.about);
  if (!PARTS.has(element)) return;

  const all = source.hasSecurityLabel;
  const parts = target.junction(all ? 'parts' : 'telling parts', (junction, part) => {
    if (all || !part.isRoutine) junction.leadsTo(part.trace);
  });
  // A document and the file that holds its content are one thing.
  (DOCUMENT_TYPES.has(source.type) ? source.trace : source.about).leadsTo(parts);
}

function joinVisit(source: Entry, visit: Target): void {
  const purpose =
    source.isRoutine || SAFETY_TYPES.has(source.type)
      ? visit.junction('labelled', (junction, entry) => {
          if (entry.hasSecurityLabel) entry.about.leadsTo(junction);
        })
      : aboutOf(visit);
  purpose.leadsTo(VISIT_TYPES.has(source.type) ? source.about : source.trace);

  // A plain "Follow-up" at which only sensitive things happened was a visit for those things.
  if (DOCUMENT_TYPES.has(source.type)) return;
  const everything = visit.junction('everything', (junction, entry) => {
    junction.leadsTo(entry.trace);
  });
  everything.requires(source.trace);
}

function traceOf(target: Target): Junction {
  return target.junction('trace', (junction, entry) => {
    entry.trace.leadsTo(junction);
  });
}

function aboutOf(target: Target): Junction {
  return target.junction('about', (junction, entry) => {
    entry.about.leadsTo(junction);
  });
}
