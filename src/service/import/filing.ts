import { randomUUID } from 'node:crypto';
import { calendarOf, hierarchiesOf } from '../../contract/governance/consortium.js';
import { patients, type Patient } from '../../contract/patients/tables.js';
import { sourcesOf } from '../../contract/records/assets.js';
import { isLabelled } from '../../contract/records/labelling.js';
import { compareRevisions } from '../../contract/records/revision.js';
import type { NewAsset } from '../../contract/records/store.js';
import { assets, type Asset } from '../../contract/records/tables.js';
import { accessDenied, isRefusal } from '../../errors.js';
import { isSensitive, leavesFor, withLabels } from '../../fhir/labelling/data-type.js';
import { dateOfResource } from '../../fhir/resources/data-date.js';
import { giveWay, mapInSlices } from '../../input/give-way.js';
import { WholeRecord } from '../whole-record/whole-record.js';
import { candidateOf, namesOf, type Candidate } from './candidate.js';
import { chunksOf } from '../../input/chunks.js';
import { depart, type Departure } from './departures.js';
import { describedBy } from './describe.js';
import { Judge, type Judgement } from './judgement.js';
import { Lineages, pair, type Lineage } from './lineages.js';
import type { Rivals } from './rivals.js';
import type { Run } from './run.js';
import type { Spooled } from './spool.js';
import { importedFor, type StoredRecord } from './stored.js';

/** So much of a patient's share stays in memory. The rest is read from the spool at each use. */
const HELD_BYTES = 256 << 10;
/** Records leave others before they are stored. A second round is for an import that races this. */
const MOST_ROUNDS = 4;

interface Waiting {
  readonly order: number;
  readonly load: () => Spooled;
  readonly isHeld: boolean;
}

interface Arrival extends Candidate, Lineage {
  readonly types: readonly string[];
  readonly date: NewAsset['date'];
}

interface Judged {
  readonly arrival: Arrival;
  readonly own: StoredRecord | undefined;
  readonly judgement: Judgement;
}

/** A resource that is to be stored, with the record that it goes on from. */
type Change = Arrival & { readonly after: StoredRecord | undefined };

/** Brings one patient's share of an import into her records. */
export class Filing {
  readonly #unsettled = new Set<Arrival>();
  /** Those that have had a record retracted by saying that it was entered in error. */
  readonly #effective = new Set<Arrival>();

  constructor(
    private readonly run: Run,
    private readonly rivals: Rivals,
    private readonly patient: string,
    /** Whether something that her records refer to has come or changed. */
    private readonly isConcerned: boolean,
  ) {}

  async file(spooled: Iterable<() => Spooled>): Promise<void> {
    const { records, job, replica } = this.run;
    await job.turn();
    const inOrder: Waiting[] = [];
    let bytes = 0;
    for (const load of spooled) {
      const one = load();
      bytes += one.text.length;
      const isHeld = bytes <= HELD_BYTES;
      inOrder.push({ order: one.order, load: isHeld ? () => one : load, isHeld });
      await giveWay();
    }
    inOrder.sort((a, b) => a.order - b.order);

    try {
      for (let round = 0; round < MOST_ROUNDS; round++) {
        const departures = await records.inTurn(this.patient, async () => {
          await replica.mirror.load(assets, this.patient);
          const stored = importedFor(replica, this.patient, this.run.holder);
          if (round === 0) await this.#takeNewest(inOrder, stored);
          return this.#attempt(stored);
        });
        if (departures.length === 0) return;
        await depart(this.run, departures);
      }
      this.#rejectRest('Another import keeps changing its record; import it again');
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const isGone = !replica.mirror.get(patients, this.patient);
      this.#rejectRest(
        isGone ? 'Its patient was erased or merged during the import' : error.message,
      );
    }
  }

  #rejectRest(reason: string): void {
    for (const { place } of this.#unsettled) this.run.tally.reject(place, reason);
  }

  /** One version of each resource, or running the import again would switch between them. */
  async #takeNewest(inOrder: readonly Waiting[], stored: readonly StoredRecord[]) {
    const { tally, source, keyring } = this.run;
    const lineages = new Lineages(source, stored, keyring.fingerprints);
    const newest = new Map<string, Arrival>();
    for (const waiting of inOrder) {
      await giveWay();
      const arrival = this.#arrival(waiting, lineages);
      if (!arrival) continue;
      const rival = newest.get(arrival.key);
      const order = compareRevisions(arrival.revision, rival?.revision);
      const wins = order === 0 ? !rival?.isStruckOut || arrival.isStruckOut : order > 0;
      const [loser, winner] = rival && !wins ? [arrival, rival] : [rival, arrival];
      newest.set(arrival.key, winner);
      if (!loser) continue;
      if (loser.digest === winner.digest) tally.report.unchanged += 1;
      else if (order !== 0 || winner.isStruckOut) tally.outdate(loser.place);
      else if (loser.bundle !== winner.bundle)
        tally.outdate(loser.place, `Superseded by ${winner.place}`);
      else tally.reject(loser.place, `Superseded by ${winner.place}`);
    }
    for (const arrival of newest.values()) this.#unsettled.add(arrival);
  }

  #arrival({ load, isHeld }: Waiting, lineages: Lineages): Arrival | undefined {
    const { mirror } = this.run.replica;
    const [candidate, resource] = candidateOf(load);
    try {
      // One that is struck out is not stored, and must take effect whatever else is wrong with it.
      const types = candidate.isStruckOut
        ? []
        : leavesFor(hierarchiesOf(mirror).dataType, resource);
      const date = candidate.isStruckOut ? undefined : dateOfResource(calendarOf(mirror), resource);
      const parsed = isHeld && { load: () => resource };
      return { ...candidate, ...parsed, ...lineages.of(candidate, resource), types, date };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.run.tally.reject(candidate.place, error.message);
      return undefined;
    }
  }

  /** Settles them all, or returns what must leave first. */
  async #attempt(stored: readonly StoredRecord[]): Promise<Departure[]> {
    const { replica, source } = this.run;
    const patient = replica.mirror.get(patients, this.patient);
    if (!patient) throw accessDenied();
    const judge = new Judge(this.run, patient);
    const pairs = await pair(source, [...this.#unsettled], stored);
    const all: Judged[] = [];
    const departures: Departure[] = [];
    for (const arrival of this.#unsettled) {
      await giveWay();
      const own = pairs.get(arrival);
      const judgement = this.rivals.against(arrival, this.patient) ?? judge.of(arrival, own);
      all.push({ arrival, own, judgement });
      if (judgement.is !== 'waiting') continue;
      departures.push(...judgement.departures);
      this.#effective.add(arrival);
    }
    if (departures.length === 0) await this.#carryOut(patient, judge, all, stored);
    return departures;
  }

  async #carryOut(patient: Patient, judge: Judge, all: Judged[], stored: readonly StoredRecord[]) {
    const { replica, source, holder, floors } = this.run;
    const those = (is: Judgement['is']) => all.filter(({ judgement }) => judgement.is === is);
    await replica.notes.write(
      those('struck-out').flatMap(({ arrival }) => {
        const { record: name, server, local, revision } = arrival;
        const only = name === undefined || local ? patient.id : undefined;
        return (name === undefined ? [] : namesOf(arrival)).map((one) =>
          floors.raise({ source, name: one, server, patient: only }, { kind: 'gone', revision }),
        );
      }),
    );

    const current = [...those('new'), ...(patient.details ? [] : those('identical'))]
      .filter(({ arrival }) => arrival.type === 'Patient' && patient.home === holder)
      .map(({ arrival, own }) => [arrival, own] as const);
    const whole = new WholeRecord(this.run, patient.id, holder);
    const described = describedBy(patient, current, stored);
    const seenIn = those('identical').flatMap(({ own }) =>
      own && !sourcesOf(own.fhir).includes(source) ? { id: own.id, source } : [],
    );
    if (described ?? seenIn.length > 0) await whole.commit([], { described, seenIn });

    const changes = new Map<Change, Arrival>();
    for (const { arrival, judgement } of all) {
      if (judgement.is === 'new')
        changes.set(this.#changeOf(judge, arrival, judgement.after), arrival);
      else this.#unsettled.delete(arrival);
      this.#count(arrival, judgement);
      await giveWay();
    }
    // Most nights nothing of hers has changed, and then nothing need be read.
    const isDue = this.isConcerned || !isLabelled(replica.mirror, patient.id, holder);
    if (changes.size > 0 || isDue) await this.#store(whole, changes, isDue);
  }

  #count(arrival: Arrival, judgement: Judgement): void {
    const { tally } = this.run;
    const { place } = arrival;
    if (judgement.is === 'new' && judgement.note) tally.note(place, judgement.note);
    if (judgement.is === 'outdated') tally.outdate(place, judgement.note);
    if (judgement.is === 'rejected') tally.reject(place, judgement.reason);
    if (judgement.is === 'erased') tally.leave('erased');
    if (judgement.is === 'struck-out' && this.#effective.has(arrival)) tally.store([], true);
    else if (judgement.is === 'struck-out' || judgement.is === 'identical')
      tally.report.unchanged += 1;
  }

  /** One that comes from a record that may be hers too keeps the labels that it had there. */
  #changeOf(judge: Judge, arrival: Arrival, from?: StoredRecord): Change {
    const { mirror } = this.run.replica;
    const tree = hierarchiesOf(mirror).dataType;
    const isTaken = from?.gone && mirror.get(assets, this.patient, from.id);
    const after = isTaken ? undefined : from;
    const had = after?.gone && judge.mayBeHers(after) ? after.gone.labels : [];
    const labels = had.filter((type) => isSensitive(tree, type));
    const types = labels.length > 0 ? withLabels(tree, arrival.types, labels) : arrival.types;
    return { ...arrival, types, after };
  }

  async #store(whole: WholeRecord, changes: ReadonlyMap<Change, Arrival>, isDue: boolean) {
    const { records, holder, tally } = this.run;
    const filed = await mapInSlices(changes.keys(), (change) => {
      const asset = this.#assetOf(change);
      const { key, types, load, after } = change;
      return { change, asset, key, types, load, origin: asset.fhir, replaces: after?.id };
    });
    await (isDue ? whole.read(filed) : whole.readMore(filed));
    // Other patients are filed meanwhile, so a count is read only after the wait.
    const relabelled = await whole.commitLabels();
    tally.report.relabelled += relabelled;
    for (const { type, load, fullUrl } of changes.keys()) {
      if (type === 'Patient') await records.noteInProfile(this.patient, holder, load(), fullUrl);
    }
    for (const chunk of chunksOf(filed, ({ change }) => change.size)) {
      const labelled = chunk.map(
        (one) => [one.change.text(), { ...one.asset, ...whole.factsOf(one) }] as const,
      );
      await whole.commit(labelled);
      for (const [, { dataTypes, replaces }] of labelled)
        tally.store(dataTypes, replaces !== undefined);
      for (const { change } of chunk) this.#unsettled.delete(changes.get(change) ?? change);
    }
    const companions = await whole.commitCompanions();
    tally.report.companions += companions;
  }

  #assetOf(change: Change): Omit<NewAsset, 'dataTypes'> {
    const { source } = this.run;
    const { type, key, date, size, identifiers, revision, local, after } = change;
    const before: Asset['fhir'] = after?.patient === this.patient ? after.fhir : {};
    const [first = source, ...others] = sourcesOf(before);
    const also = [...new Set([...others, source])].filter((one) => one !== first);
    // It keeps the names that it had, under which its first source goes on sending it.
    const keepsKey =
      first !== source || (change.record === undefined && before.record !== undefined);
    const fhir = {
      ...{ type, identifiers, revision, local },
      record: change.record ?? before.record,
      fullUrl: change.fullUrl ?? before.fullUrl,
      source: keepsKey ? before.source : key,
      also: also.length > 0 ? also : undefined,
    };
    const retractedFrom = after?.gone ? after.patient : undefined;
    return { date, size, fhir, blob: randomUUID(), replaces: after?.id, retractedFrom };
  }
}
