import { z } from 'zod';
import { consentsReport, ConsentsTally } from './consents-report.js';

const LISTED_NOTES = 1_000;

const count = z.number().int();
const counts = z.record(z.string(), count);

export const importReport = z.object({
  resources: count.describe('stored + unchanged + noPatient + rejected'),
  stored: count,
  unchanged: count,
  noPatient: count.describe(
    'Of no patient here, such as a Medication, which goes with the records that refer to it',
  ),
  rejected: count,
  newVersions: count.describe('Those of the stored resources that replace an earlier version'),
  outdated: count.describe('Those of the unchanged that are older than what is known of them'),
  erased: count.describe('Those of no patient that are of one who was erased'),
  discarded: count.describe('Those of no patient that a review has discarded'),
  heldBack: count.describe('Those of the rejected that wait in the review list'),
  deletions: count.describe('DELETE entries, which are no resources'),
  retracted: count.describe('Assets that the source has moved, deleted or struck out'),
  setAside: count.describe('Assets that now wait in the review list, as they may be misfiled'),
  mergesProposed: count,
  companions: count.describe("Patients' copies of what their records refer to, new or changed"),
  relabelled: count.describe('Assets stored before that are now known to be sensitive'),
  patientsEnrolled: count,
  storedByDataType: counts,
  noPatientByType: counts,
  rejections: z
    .array(z.object({ place: z.string(), reason: z.string() }))
    .describe('Up to the limit listedRejections'),
  notes: z
    .array(z.object({ place: z.string(), note: z.string() }))
    .describe('What was settled in a way that someone may want to check; up to 1,000'),
  unlistedNotes: count,
  consents: consentsReport.describe('What the Consents among the records have changed'),
});
export type ImportReport = z.output<typeof importReport>;

/** Keeps account of every resource that an import reads. */
export class Tally {
  readonly consents = new ConsentsTally();
  readonly report: ImportReport = {
    resources: 0,
    stored: 0,
    unchanged: 0,
    noPatient: 0,
    rejected: 0,
    newVersions: 0,
    outdated: 0,
    erased: 0,
    discarded: 0,
    heldBack: 0,
    deletions: 0,
    retracted: 0,
    setAside: 0,
    mergesProposed: 0,
    companions: 0,
    relabelled: 0,
    patientsEnrolled: 0,
    storedByDataType: Object.create(null) as Record<string, number>,
    noPatientByType: Object.create(null) as Record<string, number>,
    rejections: [],
    notes: [],
    unlistedNotes: 0,
    consents: this.consents.report,
  };

  constructor(private readonly listedRejections: number) {}

  get settled(): number {
    const { stored, unchanged, noPatient, rejected } = this.report;
    return stored + unchanged + noPatient + rejected;
  }

  store(dataTypes: readonly string[], isNewVersion: boolean): void {
    this.report.stored += 1;
    if (isNewVersion) this.report.newVersions += 1;
    for (const dataType of dataTypes) increment(this.report.storedByDataType, dataType);
  }

  passOver(resourceType: string): void {
    this.report.noPatient += 1;
    increment(this.report.noPatientByType, resourceType);
  }

  leave(why: 'erased' | 'discarded'): void {
    this.report.noPatient += 1;
    this.report[why] += 1;
  }

  /** @param note for one that its date alone does not show to be so */
  outdate(place: string, note?: string): void {
    this.report.unchanged += 1;
    this.report.outdated += 1;
    if (note !== undefined) this.note(place, note);
  }

  holdBack(place: string, review: string): void {
    this.report.heldBack += 1;
    this.reject(place, `Held back until review ${review} says whose it is`);
  }

  note(place: string, note: string): void {
    if (this.report.notes.length < LISTED_NOTES) this.report.notes.push({ place, note });
    else this.report.unlistedNotes += 1;
  }

  reject(place: string, reason: string): void {
    this.report.rejected += 1;
    const { rejections } = this.report;
    if (rejections.length < this.listedRejections) rejections.push({ place, reason });
  }
}

function increment(counts: Record<string, number>, key: string): void {
  counts[key] = (counts[key] ?? 0) + 1;
}
