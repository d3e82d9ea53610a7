/** What the synthetic patients are made from: invented names, and real codes. */

export type Term = readonly [code: string, display: string];

/** A SNOMED CT condition and the RxNorm drug that treats it. */
export interface Illness {
  readonly condition: Term;
  readonly drug: Term;
}

/** A LOINC test, its UCUM unit, and the range of plausible results. */
export interface Measure {
  readonly test: Term;
  readonly unit: string;
  readonly range: readonly [low: number, high: number];
  readonly decimals: number;
}

export const GIVEN_NAMES = {
  female: ['Zoë', 'Amara', 'Inés', 'Mei', 'Siobhán', 'Priya', 'Agnieszka', 'Leïla', 'Hannah'],
  male: ['Tomás', 'Kwame', 'Søren', 'Haruto', 'André', 'Yusuf', 'Łukasz', 'Minh', 'Oliver'],
};

export const FAMILY_NAMES = [
  'Brandvold',
  'Okonjo',
  'Núñez',
  'Lindqvist',
  "O'Dwyer",
  'Raman',
  'Müller',
  'Yıldız',
  'van der Veen',
  'Nguyễn',
  'Castellane',
  'Hartwell',
  'Dvořák',
];

export const ILLNESSES: readonly Illness[] = [
  {
    condition: ['59621000', 'Essential hypertension'],
    drug: ['314076', 'lisinopril 10 MG Oral Tablet'],
  },
  {
    condition: ['44054006', 'Type 2 diabetes mellitus'],
    drug: ['861007', 'metformin hydrochloride 500 MG Oral Tablet'],
  },
  { condition: ['55822004', 'Hyperlipidemia'], drug: ['312961', 'simvastatin 20 MG Oral Tablet'] },
  {
    condition: ['40930008', 'Hypothyroidism'],
    drug: ['966221', 'levothyroxine sodium 0.05 MG Oral Tablet'],
  },
  {
    condition: ['235595009', 'Gastroesophageal reflux disease'],
    drug: ['198051', 'omeprazole 20 MG Delayed Release Oral Capsule'],
  },
];

export const DEPRESSION: Illness = {
  condition: ['370143000', 'Major depressive disorder'],
  drug: ['312938', 'sertraline 100 MG Oral Tablet'],
};

export const SENSITIVE_ILLNESSES: readonly Illness[] = [
  DEPRESSION,
  {
    condition: ['21897009', 'Generalized anxiety disorder'],
    drug: ['310385', 'fluoxetine 20 MG Oral Capsule'],
  },
  {
    condition: ['7200002', 'Alcoholism'],
    drug: ['1483744', 'naltrexone hydrochloride 50 MG Oral Tablet'],
  },
  {
    condition: ['240589008', 'Chlamydia trachomatis infection'],
    drug: ['308460', 'azithromycin 250 MG Oral Tablet'],
  },
];

export const VITAL_SIGNS: readonly Measure[] = [
  { test: ['8867-4', 'Heart rate'], unit: '/min', range: [58, 96], decimals: 0 },
  { test: ['9279-1', 'Respiratory rate'], unit: '/min', range: [12, 18], decimals: 0 },
  { test: ['8310-5', 'Body temperature'], unit: 'Cel', range: [36.2, 37.4], decimals: 1 },
];

export const LABORATORY: readonly Measure[] = [
  {
    test: ['4548-4', 'Hemoglobin A1c/Hemoglobin.total in Blood'],
    unit: '%',
    range: [4.9, 6.4],
    decimals: 1,
  },
  {
    test: ['2093-3', 'Cholesterol [Mass/volume] in Serum or Plasma'],
    unit: 'mg/dL',
    range: [150, 240],
    decimals: 0,
  },
  {
    test: ['2160-0', 'Creatinine [Mass/volume] in Serum or Plasma'],
    unit: 'mg/dL',
    range: [0.6, 1.2],
    decimals: 2,
  },
];

/** CVX. */
export const VACCINES: readonly Term[] = [
  ['140', 'Influenza, split virus, trivalent, PF'],
  ['115', 'Tdap'],
  ['43', 'Hep B, adult'],
];

/** SNOMED CT. */
export const ALLERGIES: readonly Term[] = [
  ['91935009', 'Allergy to peanut'],
  ['91936005', 'Allergy to penicillin'],
  ['300916003', 'Allergy to latex'],
];
