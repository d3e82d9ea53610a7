// The Consents among an import's records. Each is entered by itself, so one bad form holds up no
// other. Unless that is asked for, they are only named in the report.
import { hash } from 'node:crypto';
import { digestOf, findForm } from '../../contract/documents/forms.js';
import { isRefusal } from '../../errors.js';
import { formNumberOf, isAboutCare, patientElementOf } from '../../fhir/consent/documents.js';
import type { ConsentOptions, Finding } from '../../fhir/consent/options.js';
import { textField } from '../../fhir/resources/json.js';
import { identifiersInQuery, parseReference } from '../../fhir/resources/reference.js';
import type { Resource } from '../../fhir/resources/resource.js';
import { isStruckOut, revisionOf } from '../../fhir/resources/versions.js';
import { giveWay } from '../../input/give-way.js';
import { mayGrant } from '../office/addressees.js';
import { ConsentReader } from '../office/consent-reader.js';
import { deskOf, type Desk } from '../office/desk.js';
import type { FormName } from '../office/entered-forms.js';
import { problemOf, reportOn } from '../office/plan.js';
import {
  grants,
  inOrder,
  reconciled,
  stepsOf,
  withoutGrants,
  withSignerSettled,
  type Arrival,
} from '../office/versions.js';
import type { NodeLimits } from '../settings.js';
import type { Deletion } from './deletions.js';
import { inParallel } from './in-parallel.js';
import { ALL, type Owners } from './owners.js';
import type { Run } from './run.js';
import type { Spool, Spooled } from './spool.js';
import { importedFor } from './stored.js';

const PEOPLE_AT_ONCE = 64;

const NOT_CURRENT = 'it is not the version that is stored as her record, so it grants nothing';

interface Due extends Arrival {
  readonly name?: FormName;
  /** Set if its record is rejected, outdated, retracted or in review. */
  readonly isStale?: boolean;
  readonly problems?: readonly Finding[];
  readonly notes?: readonly Finding[];
}

/** What a DELETE entry calls a Consent, unless it is about something else. */
function consentIn({ url }: Deletion): FormName | undefined {
  const target = parseReference(url);
  if (!('type' in target) || target.type !== 'Consent') return undefined;
  if (target.form === 'literal') return { id: target.id };
  const [first, second] = identifiersInQuery(target.query);
  return first && !second ? { number: `${first.system}|${first.value}` } : {};
}

export class Consents {
  readonly #found;
  readonly #keys;
  readonly #byKey;
  readonly #people;
  readonly #byPerson;

  constructor(
    private readonly run: Run,
    private readonly spool: Spool,
    private readonly owners: Owners,
  ) {
    this.#found = spool.lists<Spooled | Deletion>('consents');
    this.#keys = spool.lists<string>('keys of forms');
    this.#byKey = spool.lists<Due>('forms by key');
    this.#people = spool.lists<string>('people with forms');
    this.#byPerson = spool.lists<Due>('forms by person');
  }

  /** While the upload is read. */
  async notice(found: Spooled | Deletion): Promise<void> {
    if ('url' in found && !consentIn(found)) return;
    this.run.tally.consents.report.found += 1;
    await this.#found.add(ALL, found);
  }

  async passOver(): Promise<void> {
    for (const load of this.#found.read(ALL)) {
      await giveWay();
      this.run.tally.consents.add(reportOn(load().place, undefined, 'notApplied'));
    }
  }

  /** After the records: a Consent may name one of them, and only its own latest version grants. */
  async apply(options: ConsentOptions, limits: NodeLimits): Promise<void> {
    const { replica, holder, source, job, tally } = this.run;
    const desk = { ...deskOf(replica, holder, limits), ...options };
    const reader = new ConsentReader(desk, source, this.owners);
    tally.consents.report.requested = true;
    for (const load of this.#found.read(ALL)) {
      await job.turn();
      await giveWay();
      const found = load();
      const all = 'url' in found ? this.#deleted(reader, found) : this.#read(desk, reader, found);
      for (const due of all) {
        await this.#keys.add(ALL, due.version.key, due.version.key);
        await this.#byKey.add(due.version.key, due);
      }
    }
    await this.spool.flush();

    for (const key of this.#keys.read(ALL)) {
      await giveWay();
      for (const due of this.#settled([...this.#byKey.read(key())].map((load) => load()))) {
        await this.#people.add(ALL, due.addressee.id, due.addressee.id);
        await this.#byPerson.add(due.addressee.id, due);
      }
    }
    await this.spool.flush();

    await inParallel(this.#people.read(ALL), PEOPLE_AT_ONCE, async (id) => {
      const all = inOrder([...this.#byPerson.read(id())].map((load) => load()));
      await reader.forms.remember(all);
      // Together, so that no request falls between an old grant and its withdrawal.
      await Promise.all(all.map((due) => this.#enter(due)));
    });
  }

  #read(desk: Desk, reader: ConsentReader, spooled: Spooled): Due[] {
    const { consents } = this.run.tally;
    const { place: path, bundle, fullUrl, text } = spooled;
    const resource = JSON.parse(text) as Resource;
    if (isAboutCare(resource)) {
      consents.add(reportOn(path, undefined, 'notAboutData'));
      return [];
    }
    // Like a deletion, it may have no more than its id.
    if (isStruckOut(resource) && patientElementOf(resource) === undefined) {
      const name = { number: formNumberOf(resource), id: textField(resource, 'id') };
      return this.#ended(reader, path, name, revisionOf(resource)?.time, true);
    }
    const isLocal = spooled.local ?? this.owners.isAboutOne(bundle);
    const read = reader.read({ path, resource, fullUrl, bundle }, isLocal);
    const { arrival, endings, isErased, problems, notes } = read;
    if (arrival) {
      const { own } = arrival.addressee;
      const isStale = !!own && grants(arrival.version) && !this.#isStored(own.patient, text);
      return [{ ...withSignerSettled(desk, arrival, notes), isStale, problems, notes }];
    }
    if (endings.length > 0) return endings.map((one) => ({ ...one, problems, notes }));
    consents.add(reportOn(path, undefined, isErased ? 'erased' : 'notApplied'), problems);
    return [];
  }

  #isStored(patient: string, text: string): boolean {
    const digest = hash('sha256', text);
    return importedFor(this.run.replica, patient, this.run.holder).some(
      (one) => one.fhir.type === 'Consent' && !one.gone && one.digest === digest,
    );
  }

  /** A deletion does not say that the form was a mistake, so its refusals stay. */
  #deleted(reader: ConsentReader, deletion: Deletion): Due[] {
    const at = Date.parse(deletion.at ?? '');
    const name = consentIn(deletion) ?? {};
    return this.#ended(reader, deletion.place, name, Number.isNaN(at) ? undefined : at);
  }

  #ended(reader: ConsentReader, path: string, name: FormName, at?: number, mistaken?: true): Due[] {
    const { consents } = this.run.tally;
    const named = reader.forms
      .named(name)
      .filter(({ form }) => !name.id || (form.resource ?? name.id) === name.id);
    const [entered, other] = named.filter(({ form }) => (mistaken ? !form.mistaken : form.active));
    if (other || (name.id ?? name.number) === undefined) {
      const message = 'it does not name one form of one patient; end the form by hand';
      consents.add(reportOn(path, undefined, 'notApplied'), [{ path, message }]);
    } else if (!entered) {
      consents.add(reportOn(path, undefined, named.length > 0 ? 'unchanged' : 'unknown'));
    } else if (at !== undefined && at < entered.form.updatedAt) {
      consents.add(reportOn(path, undefined, 'outdated'));
    } else {
      return reader.forms
        .ending(entered, path, at)
        .map((one) => ({ ...one, version: { ...one.version, mistaken } }));
    }
    return [];
  }

  /** @param all with one key */
  #settled(all: readonly Due[]): Due[] {
    const found: Finding[] = [];
    const settled = reconciled(all, found);
    const timeOf = ({ addressee, version }: Due) => `${addressee.id} ${version.updatedAt}`;
    const current = new Set(settled.filter(({ isStale }) => !isStale).map(timeOf));
    return settled.map((due) => {
      const { path, version, addressee } = due;
      const notes = [...(due.notes ?? []), ...found.filter((one) => one.path === path)];
      const isStale = !current.has(timeOf(due));
      const known = this.#known(due);
      // The contract lets neither the version that it has, nor an older one, grant anew.
      const isIdle =
        known && (known.updatedAt > version.updatedAt || known.digest === digestOf(version));
      if (!grants(version) || isIdle || (mayGrant(addressee) && !isStale)) return { ...due, notes };
      if (isStale) notes.push({ path, message: NOT_CURRENT });
      return { ...due, version: withoutGrants(version), notes };
    });
  }

  #known({ addressee: { own }, version }: Due) {
    const { replica, holder } = this.run;
    return own && findForm(replica.mirror, own.patient, holder, version.key);
  }

  async #enter(due: Due): Promise<void> {
    const { batcher, caller, tally } = this.run;
    const { path, form, version, problems = [], notes } = due;
    const submit = ({ name, input }: ReturnType<typeof stepsOf>[number]) =>
      batcher.submit(caller, name, input, { weight: 2, bulk: this.run.job });
    try {
      const [entered] = await Promise.all(stepsOf(due).map(submit));
      tally.consents.add(reportOn(path, form, entered ?? 'notApplied'), problems, notes);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const all = [...problems, problemOf({ place: () => path }, error)];
      const isNew = (this.#known(due)?.updatedAt ?? -Infinity) < version.updatedAt;
      // What she refuses in it need not wait for what she grants.
      if (grants(version) && isNew)
        await this.#enter({ ...due, version: withoutGrants(version), problems: all });
      else tally.consents.add(reportOn(path, form, 'notApplied'), all, notes);
    }
  }
}
