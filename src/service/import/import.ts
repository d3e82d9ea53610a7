import type { Account } from '../../contract/core/caller.js';
import { compound } from '../../contract/core/table.js';
import { patientNow } from '../../contract/patients/merged-records.js';
import { PlacetError } from '../../errors.js';
import type { ConsentOptions } from '../../fhir/consent/options.js';
import { isCompanion, isPersonal, patientIn } from '../../fhir/resources/companions.js';
import { textField } from '../../fhir/resources/json.js';
import { linksOf, subjectOf } from '../../fhir/resources/patient.js';
import { serverOf } from '../../fhir/resources/reference.js';
import {
  isResource,
  normaliseReference,
  recordName,
  type Resource,
} from '../../fhir/resources/resource.js';
import { R4_TYPES } from '../../fhir/resources/resource-types.js';
import { namingsIn } from '../../fhir/resources/subject.js';
import { giveWay } from '../../input/give-way.js';
import { stringifyJson } from '../../input/json/json.js';
import { printable } from '../../input/printable.js';
import { NO_RESOURCE } from '../../input/resources/bundle.js';
import { readResources, type ReadItem, type Source } from '../../input/resources/resources.js';
import { HeldBack } from '../identity/held-back.js';
import type { NodeLimits } from '../settings.js';
import { SharedResources } from '../whole-record/shared.js';
import { candidateOf } from './candidate.js';
import { Consents } from './consents.js';
import { applyDeletions, type Deletion } from './deletions.js';
import { Enrolment } from './enrolment.js';
import { Filing } from './filing.js';
import { Floors } from './floors.js';
import { inParallel } from './in-parallel.js';
import { followAwaited, followLink, type Stated } from './links.js';
import { ALL, Owners, type Group, type Unplaced } from './owners.js';
import { Tally, type ImportReport } from './report.js';
import { Rivals } from './rivals.js';
import type { Run } from './run.js';
import { forgetOrphans, SharedStep } from './shared-step.js';
import { Spool, type Spooled } from './spool.js';
import { settleUnfiled } from './unfiled.js';

/** How many are under way together, so that they share flushes. */
const ENROLMENTS_AT_ONCE = 128;
const PATIENTS_AT_ONCE = 16;

export interface ImportParts extends Pick<Run, 'replica' | 'batcher' | 'records' | 'keyring'> {
  readonly limits: NodeLimits;
  readonly spoolFolder: string;
}

/** Resources that go the same way: the name of their list in the spool. */
interface Share {
  readonly list: string;
  readonly local?: true;
}

/** In place of a Bundle, for all that was held back of one person. */
const HELD = 'held';

/** Patients that link to others come first, as they can show that another is of someone erased. */
const PEOPLE = ['linked', 'plain'] as const;

/**
 * One import. It reads everything into a spool first, so the order of files does not matter and
 * an upload that breaks off changes nothing. Then it says who each Patient is, takes away what the
 * source has deleted, and files each patient's resources together.
 */
export class Import {
  readonly tally: Tally;
  readonly #run: Run;
  readonly #spool: Spool;
  readonly #owners: Owners;
  readonly #rivals: Rivals;
  readonly #consents: Consents;
  readonly #people;
  readonly #links;
  readonly #deletions;
  readonly #groups;
  readonly #resources;
  readonly #patients;
  readonly #shares;
  readonly #unplaced;
  readonly #nobodys;
  readonly #concerned;
  readonly #shared: SharedStep;
  #files = 0;
  /** Most resources are of the same group as the one before. */
  #lastGroup = '';

  /**
   * @param source names the system that the resources' ids come from
   * @param base the address of its server, unless that is its name
   */
  constructor(
    private readonly parts: ImportParts,
    caller: Account,
    source: string,
    private readonly base = source,
  ) {
    const { replica, batcher, records, keyring, limits } = parts;
    const holder = caller.id;
    const tally = (this.tally = new Tally(limits.listedRejections));
    const [floors, heldBack] = [
      new Floors(replica.notes, holder),
      new HeldBack(replica.notes, holder),
    ];
    this.#run = {
      replica,
      batcher,
      job: batcher.pace.job(),
      records,
      keyring,
      caller,
      holder,
      source,
      tally,
      floors,
      heldBack,
      left: new Set(),
    };
    const spool = (this.#spool = new Spool(parts.spoolFolder));
    this.#owners = new Owners(spool, this.#run);
    this.#rivals = new Rivals(spool);
    this.#consents = new Consents(this.#run, spool, this.#owners);
    this.#shared = new SharedStep(this.#run);
    this.#nobodys = spool.lists<Spooled & { group: Omit<Group, 'subject'> & Partial<Group> }>(
      'of nobody',
    );
    this.#concerned = spool.lists<true>('concerned');
    this.#people = spool.lists<Spooled>('people');
    this.#links = spool.lists<Stated>('links');
    this.#deletions = spool.lists<Deletion>('deletions');
    this.#groups = spool.lists<Group>('groups');
    this.#resources = spool.lists<Spooled>('resources');
    this.#patients = spool.lists<string>('patients');
    this.#shares = spool.lists<Share>('shares by patient');
    this.#unplaced = spool.lists<Share & { owner: Unplaced }>('unplaced');
  }

  async read(sources: AsyncIterable<Source> | Iterable<Source>): Promise<void> {
    let anyResource = false;
    for await (const source of sources) {
      this.#files += 1;
      for await (const item of readResources(source, this.parts.limits)) {
        await this.#run.job.turn();
        anyResource = (await this.#take(item)) || anyResource;
      }
    }
    const [first] = this.tally.report.rejections;
    if (this.#files === 0 || (!anyResource && first)) {
      const cause = first ? `${first.place}: ${first.reason}` : 'there is no file in it';
      throw new PlacetError('invalid-input', `The upload holds no FHIR resource: ${cause}`);
    }
    await this.#spool.flush();
  }

  /** In place of {@link read}: resources that earlier imports held back. */
  async resume(held: Iterable<Spooled>): Promise<void> {
    for (const spooled of held) {
      await giveWay();
      this.tally.report.resources += 1;
      await this.#sort(spooled, JSON.parse(spooled.text) as Resource, HELD);
    }
    await this.#spool.flush();
  }

  /**
   * One at a time for each source, since two may say different things of one record.
   *
   * @param consents how to read the Consents among the records, if they are to be applied
   */
  commit(consents?: ConsentOptions): Promise<ImportReport> {
    const run = this.#run;
    return run.records.inTurn(compound('import', run.holder, run.source), async () => {
      const base = /^https?:\/\//.test(this.base) ? this.base.replace(/\/?$/, '/') : undefined;
      await new SharedResources(run.replica.notes, run.holder).noteOfSource(run.source, { base });
      for (const list of PEOPLE) {
        await inParallel(this.#people.read(list), ENROLMENTS_AT_ONCE, (load) =>
          this.#enrol(load()),
        );
      }
      await this.#spool.flush();
      await inParallel(this.#links.read(ALL), PATIENTS_AT_ONCE, (load) =>
        followLink(run, this.#owners, load()),
      );
      for (const load of this.#groups.read(ALL)) await this.#assign(load());
      for (const load of this.#nobodys.read(ALL)) await this.#keep(load());
      await this.#shared.flush();
      await applyDeletions(run, this.#shared, this.#deletions.read(ALL));
      await this.#noteConcerned();
      for (const load of this.#unplaced.read(ALL)) {
        await settleUnfiled(run, this.#shared, load().owner, this.#resourcesIn(load()));
      }
      await inParallel(this.#patients.read(ALL), PATIENTS_AT_ONCE, (load) => {
        const patient = load();
        const [isConcerned] = this.#concerned.read(patient);
        return new Filing(run, this.#rivals, patient, !!isConcerned).file(
          this.#resourcesOf(patient),
        );
      });
      await this.#shared.finish();
      for (const patient of run.left) await forgetOrphans(run.replica, run.holder, patient);
      await (consents
        ? this.#consents.apply(consents, this.parts.limits)
        : this.#consents.passOver());
      return this.tally.report;
    });
  }

  discard(): Promise<void> {
    return this.#spool.discard();
  }

  /** Settles an item, or spools it. False if it is neither a resource nor a deletion. */
  async #take(item: ReadItem): Promise<boolean> {
    const { place } = item;
    if ('deleted' in item) {
      await this.#deletions.add(ALL, { place, ...item.deleted });
      await this.#consents.notice({ place, ...item.deleted });
      return true;
    }
    const order = (this.tally.report.resources += 1);
    const bundle = item.bundle === undefined ? ALL : `${this.#files} ${item.bundle}`;
    // A type that is only nearly right would be filed under another, and escape the rules on it.
    if ('problem' in item || !isResource(item.value) || !R4_TYPES.has(item.value.resourceType)) {
      const problem = 'problem' in item ? item.problem : typeProblem(item.value);
      this.tally.reject(place, problem);
      if (problem !== NO_RESOURCE) await this.#owners.noteUnread(bundle, place);
      return false;
    }
    const { value: resource, conditional } = item;
    const fullUrl = item.fullUrl === undefined ? undefined : normaliseReference(item.fullUrl);
    const text = stringifyJson(resource);
    await this.#sort({ place, order, fullUrl, bundle, conditional, text }, resource, bundle);
    return true;
  }

  /** @param bundle within which its references are looked up first */
  async #sort(spooled: Spooled, resource: Resource, bundle: string): Promise<void> {
    if (resource.resourceType === 'Patient') {
      await this.#owners.countPatient(bundle);
      await this.#people.add(linksOf(resource).length > 0 ? 'linked' : 'plain', {
        ...spooled,
        bundle,
      });
      return;
    }
    if (resource.resourceType === 'Consent') await this.#consents.notice({ ...spooled, bundle });
    const subject = subjectOf(resource);
    const server = serverOf(spooled.fullUrl);
    if (subject.kind === 'none' || isCompanion(resource)) {
      // One that has a patient within it must not be handed to others.
      if (namingsIn(resource).some(({ kind }) => kind === 'patient'))
        this.tally.passOver(resource.resourceType);
      else
        await this.#nobodys.add(ALL, {
          ...spooled,
          group: { bundle, server, subject: patientIn(resource) },
        });
      return;
    }
    const group = { bundle, server, subject };
    const list = JSON.stringify(group);
    if (list !== this.#lastGroup) await this.#groups.add(ALL, group, list);
    this.#lastGroup = list;
    await this.#resources.add(list, spooled);
    const record = recordName(resource);
    if (record !== undefined) this.#rivals.notice(record);
  }

  async #enrol(given: Spooled): Promise<void> {
    const { place, bundle } = given;
    const spooled = { ...given, local: given.local ?? this.#localIn(bundle) };
    const resource = JSON.parse(spooled.text) as Resource;
    const enrolment = new Enrolment(this.#run, spooled, resource);
    const owner = await enrolment.settle();
    if ('patient' in owner) {
      await this.#resources.add(owner.patient, spooled);
      await this.#patients.add(ALL, owner.patient, owner.patient);
      await followAwaited(this.#run, enrolment.references, owner.subject);
    } else {
      await this.#unplace(spooled, owner);
    }
    const ofHers =
      'problem' in owner ? { problem: `Its Patient, at ${place}, was rejected` } : owner;
    await this.#owners.notePatient(bundle, enrolment.references, ofHers);
    const server = serverOf(spooled.fullUrl);
    for (const link of linksOf(resource)) {
      await this.#links.add(ALL, { ...link, place, bundle, server, owner });
    }
  }

  async #assign(group: Group): Promise<void> {
    await this.#run.job.turn();
    await giveWay();
    const share = { list: JSON.stringify(group), local: this.#localIn(group.bundle) };
    const owner = this.#owners.of(group);
    if (!('patient' in owner)) {
      await this.#unplaced.add(ALL, { ...share, owner });
      return;
    }
    await this.#shares.add(owner.patient, share);
    await this.#patients.add(ALL, owner.patient, owner.patient);
    for (const load of this.#rivals.mayExist ? this.#resourcesIn(share) : []) {
      await this.#rivals.claim(candidateOf(load)[0], owner.patient);
      await giveWay();
    }
  }

  /** A letter or a Provenance that is someone's goes where her records go. */
  async #keep({ group, ...given }: Spooled & { group: Omit<Group, 'subject'> & Partial<Group> }) {
    await giveWay();
    const { bundle, subject } = group;
    const spooled = { ...given, local: given.local ?? this.#localIn(bundle) };
    const owner = subject
      ? this.#owners.of({ ...group, subject })
      : spooled.local && this.#owners.soleIn(bundle);
    const type = (JSON.parse(spooled.text) as Resource).resourceType;
    if (!owner || 'patient' in owner) {
      await this.#shared.keep(spooled, owner?.patient, subject !== undefined);
    } else if (isPersonal(type) || 'review' in owner) {
      await this.#unplace(spooled, owner);
    } else {
      await this.#shared.keep({ ...spooled, local: undefined });
    }
  }

  async #unplace(spooled: Spooled, owner: Unplaced): Promise<void> {
    const list = compound('alone', String(spooled.order), spooled.place);
    await this.#resources.add(list, spooled);
    await this.#unplaced.add(ALL, { list, owner });
  }

  async #noteConcerned(): Promise<void> {
    const { mirror } = this.#run.replica;
    for await (const id of this.#shared.concerned()) {
      const patient = patientNow(mirror, id)?.id;
      if (patient === undefined) continue;
      await this.#concerned.add(patient, true, '');
      await this.#patients.add(ALL, patient, patient);
    }
    await this.#spool.flush();
  }

  #localIn(bundle: string): true | undefined {
    return (bundle !== ALL && bundle !== HELD && this.#owners.isAboutOne(bundle)) || undefined;
  }

  *#resourcesIn({ list, local }: Share): Generator<() => Spooled> {
    for (const load of this.#resources.read(list))
      yield local ? () => ({ ...load(), local }) : load;
  }

  *#resourcesOf(patient: string): Generator<() => Spooled> {
    yield* this.#resources.read(patient);
    for (const share of this.#shares.read(patient)) yield* this.#resourcesIn(share());
  }
}

function typeProblem(value: unknown): string {
  const type = textField(value, 'resourceType');
  return type === undefined
    ? 'Not a FHIR resource: it has no resourceType'
    : `resourceType: FHIR R4 has none that is written "${printable(type)}"`;
}
