// Whole records for the benchmark: public Bundles, each copied under new ids as often as needed.
import { hash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { identifierOf } from './hospital.js';

const FOLDER = join(process.env.PLACET_CORPUS ?? '', 'synthea');
const UUID = /[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}/g;

export const whyNoRecords = () =>
  process.env.PLACET_CORPUS && existsSync(FOLDER)
    ? undefined
    : "PLACET_CORPUS must name a folder whose `synthea` has Synthea's Bundles.";

export interface Bundle {
  readonly entry: { resource: { resourceType: string; identifier?: unknown } }[];
}

/** In compact JSON. The patient of the nth has the nth identifier, and no other. */
export function wholeRecords(patients: number): Buffer[] {
  const originals = readdirSync(FOLDER).map((name) => readFileSync(join(FOLDER, name), 'utf8'));
  return Array.from({ length: patients }, (_, index) => {
    const renamed = (id: string) =>
      hash('sha256', `${index} ${id}`).replace(
        /^(.{8})(.{4})(.{4})(.{4})(.{12}).*/,
        '$1-$2-$3-$4-$5',
      );
    const text = originals[index % originals.length]?.replace(UUID, renamed) ?? '';
    const bundle = JSON.parse(text) as Bundle;
    for (const { resource } of bundle.entry) {
      if (resource.resourceType === 'Patient') resource.identifier = [identifierOf(index)];
    }
    return Buffer.from(JSON.stringify(bundle));
  });
}

/** A Bundle of one patient with so many results. */
export function longRecord(index: number, results: number): Buffer {
  const id = `long-${index}`;
  const resources = Array.from({ length: results }, (_, at) => ({
    ...resultAt(at),
    id: `${id}-${at}`,
    subject: { reference: `Patient/${id}` },
  }));
  const her = { resourceType: 'Patient', id, identifier: [identifierOf(index)] };
  const entry = [her, ...resources].map((resource) => ({ resource }));
  return Buffer.from(JSON.stringify({ resourceType: 'Bundle', type: 'collection', entry }));
}

export const resultAt = (hours: number) => ({
  resourceType: 'Observation',
  status: 'final',
  code: { coding: [{ system: 'http://loinc.org', code: '8867-4', display: 'Heart rate' }] },
  effectiveDateTime: new Date(Date.UTC(2020, 0, 1, hours)).toISOString(),
  valueQuantity: { value: 60 + (hours % 40), unit: '/min' },
});
