// Files of Consent resources. They find their patients as records do, and enrol nobody.
import { isConsent, resourcesIn, type File, type Placed } from '../../fhir/consent/files.js';
import type { ConsentOptions } from '../../fhir/consent/options.js';
import { describePatient } from '../../fhir/resources/patient.js';
import { giveWay } from '../../input/give-way.js';
import { Owners, referencesTo, type Owner } from '../import/owners.js';
import type { Spool } from '../import/spool.js';
import { NOT_ONE, whomByNumbers } from './addressees.js';
import { ConsentReader, type Read } from './consent-reader.js';
import type { Desk } from './desk.js';
import type { Plan } from './plan.js';
import { arranged, stepsOf } from './versions.js';

type Options = ConsentOptions & { readonly source?: string };

export async function planConsents(
  given: Desk,
  files: readonly File[],
  { source = '', ...options }: Options,
): Promise<Plan> {
  const desk = { ...given, ...options };
  const { resources, problems } = resourcesIn(files);
  const owners = new Owners(IN_MEMORY, { ...desk, holder: desk.institution, source });
  for (const one of resources.filter(({ resource }) => resource.resourceType === 'Patient')) {
    const references = referencesTo(one.resource, one.fullUrl);
    await owners.countPatient(one.bundle);
    await owners.notePatient(one.bundle, references, ownerOf(desk, one));
  }

  const reader = new ConsentReader(desk, source, owners);
  const all: (Read & { path: string })[] = [];
  for (const one of resources.filter(isConsent)) {
    await giveWay();
    all.push({ ...reader.read(one, owners.isAboutOne(one.bundle)), path: one.path });
  }
  const notes = all.flatMap((one) => one.notes);
  const sound = all.filter((one) => one.problems.length === 0);
  const arrivals = arranged(
    desk,
    sound.flatMap(({ arrival, endings }) => arrival ?? endings),
    notes,
  );
  return {
    steps: arrivals.flatMap((one) => stepsOf(one)),
    problems: [...problems, ...all.flatMap((one) => one.problems)],
    notes,
    passedOver: all.flatMap(({ path, isErased }) =>
      isErased ? { path, outcome: 'erased', isDocument: true } : [],
    ),
    finish: () => reader.forms.remember(arrivals),
  };
}

/** A Patient in the files is who a reference means, whatever earlier imports called so. */
function ownerOf(desk: Desk, { resource }: Placed): Owner {
  const { identifiers, details } = describePatient(resource);
  const whom = whomByNumbers(desk, identifiers, details.birthDate);
  if ('erased' in whom) return whom;
  if ('problem' in whom) return { problem: 'Its Patient has no number, or disagrees with hers' };
  const subject = whom.isRetired ? undefined : whom.own;
  return subject
    ? { patient: subject.patient, subject }
    : { problem: NOT_ONE, numbers: identifiers };
}

/** The files are small enough to need no spool. */
const IN_MEMORY: Pick<Spool, 'lists'> = {
  lists<Item>() {
    const lists = new Map<string, Map<unknown, Item>>();
    return {
      add(name: string, item: Item, key?: string) {
        const list = lists.get(name) ?? new Map<unknown, Item>();
        lists.set(name, list.set(key ?? list.size, item));
        return Promise.resolve();
      },
      *read(name: string) {
        for (const item of lists.get(name)?.values() ?? []) yield () => item;
      },
    };
  },
};
