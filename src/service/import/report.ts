import { z } from 'zod';

const count = z.number().int();
const counts = z.record(z.string(), count);

export const importReport = z.object({
  resources: count.describe('stored + unchanged + noPatient + rejected'),
  stored: count,
  unchanged: count,
  noPatient: count.describe("Nobody's records, such as an Organization. They are not kept."),
  rejected: count,
  newVersions: count.describe('Those of the stored resources that replace an earlier version'),
  relabelled: count.describe('Assets stored before that are now known to be sensitive'),
  patientsEnrolled: count,
  storedByDataType: counts,
  noPatientByType: counts,
  rejections: z
    .array(z.object({ place: z.string(), reason: z.string() }))
    .describe('Up to the limit listedRejections'),
});
export type ImportReport = z.output<typeof importReport>;

/** Keeps account of every resource that an import reads. */
export class Tally {
  readonly report: ImportReport = {
    resources: 0,
    stored: 0,
    unchanged: 0,
    noPatient: 0,
    rejected: 0,
    newVersions: 0,
    relabelled: 0,
    patientsEnrolled: 0,
    storedByDataType: Object.create(null) as Record<string, number>,
    noPatientByType: Object.create(null) as Record<string, number>,
    rejections: [],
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

  reject(place: string, reason: string): void {
    this.report.rejected += 1;
    const { rejections } = this.report;
    if (rejections.length < this.listedRejections) rejections.push({ place, reason });
  }
}

function increment(counts: Record<string, number>, key: string): void {
  counts[key] = (counts[key] ?? 0) + 1;
}
