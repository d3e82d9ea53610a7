import { createHash } from 'node:crypto';
import {
  ALLERGIES,
  DEPRESSION,
  FAMILY_NAMES,
  GIVEN_NAMES,
  ILLNESSES,
  LABORATORY,
  SENSITIVE_ILLNESSES,
  VACCINES,
  VITAL_SIGNS,
  type Illness,
  type Measure,
  type Term,
} from './patient-facts.js';

export const DEMO_MRN_SYSTEM = 'urn:placet:demo:mrn';

export const mrnOf = (number: number) => `P${String(number).padStart(4, '0')}`;

const SNOMED = 'http://snomed.info/sct';
const LOINC = 'http://loinc.org';
const RXNORM = 'http://www.nlm.nih.gov/research/umls/rxnorm';
const CVX = 'http://hl7.org/fhir/sid/cvx';
const HL7 = 'http://terminology.hl7.org/CodeSystem';

const CHECK_UP: Term = ['185349003', 'Encounter for check up'];
const CONSULTATION: Term = ['185347001', 'Encounter for problem'];

/**
 * One FHIR R4 collection Bundle for each of `count` invented patients, P0001 onwards. A patient
 * depends only on her number and the seed. The first always has depression, for the demo to hide.
 */
export function* syntheticBundles(count: number, seed: number): Iterable<object> {
  for (let number = 1; number <= count; number++) {
    const dice = new Dice(`${seed}/${number}`);
    const chart = new Chart(mrnOf(number), dice);

    const checkUps = dice.integer(4, 7);
    for (let year = 2025 - checkUps; year < 2025; year++) chart.checkUp(dice.day(year, year));
    const illnesses = new Set([dice.pick(ILLNESSES), dice.pick(ILLNESSES)]);
    if (number === 1) illnesses.add(DEPRESSION);
    else if (dice.integer(1, 5) === 1) illnesses.add(dice.pick(SENSITIVE_ILLNESSES));
    for (const illness of illnesses) chart.diagnose(illness, dice.day(2019, 2024));
    chart.vaccinate(dice.pick(VACCINES), dice.day(2019, 2024));
    if (number === 1 || dice.integer(1, 3) === 1) {
      chart.noteAllergy(dice.pick(ALLERGIES), dice.day(2015, 2020));
    }
    yield { resourceType: 'Bundle', type: 'collection', entry: chart.entries };
  }
}

/** One patient's record, as it is written. */
class Chart {
  readonly entries: object[] = [];
  private readonly patient: object;

  constructor(
    private readonly mrn: string,
    private readonly dice: Dice,
  ) {
    const gender = dice.pick(['female', 'male'] as const);
    this.patient = this.add('Patient', {
      identifier: [{ system: DEMO_MRN_SYSTEM, value: mrn }],
      name: [{ family: dice.pick(FAMILY_NAMES), given: [dice.pick(GIVEN_NAMES[gender])] }],
      gender,
      birthDate: dice.day(1940, 1995),
    });
  }

  checkUp(day: string): void {
    const encounter = this.visit(CHECK_UP, day);
    this.observe('vital-signs', this.dice.pick(VITAL_SIGNS), day, encounter);
    this.observe('laboratory', this.dice.pick(LABORATORY), day, encounter);
  }

  diagnose({ condition, drug }: Illness, day: string): void {
    const code = concept(SNOMED, condition);
    const diagnosis = this.add('Condition', {
      clinicalStatus: concept(`${HL7}/condition-clinical`, ['active', 'Active']),
      code,
      subject: this.patient,
      onsetDateTime: day,
      recordedDate: day,
    });
    const reason = { reasonCode: [code], reasonReference: [diagnosis] };
    const encounter = this.visit(CONSULTATION, day, reason);
    this.add('MedicationRequest', {
      status: 'active',
      intent: 'order',
      medicationCodeableConcept: concept(RXNORM, drug),
      subject: this.patient,
      encounter,
      authoredOn: day,
      reasonReference: [diagnosis],
    });
  }

  vaccinate(vaccine: Term, day: string): void {
    this.add('Immunization', {
      status: 'completed',
      vaccineCode: concept(CVX, vaccine),
      patient: this.patient,
      occurrenceDateTime: day,
    });
  }

  noteAllergy(allergy: Term, day: string): void {
    this.add('AllergyIntolerance', {
      clinicalStatus: concept(`${HL7}/allergyintolerance-clinical`, ['active', 'Active']),
      code: concept(SNOMED, allergy),
      patient: this.patient,
      recordedDate: day,
    });
  }

  private visit(type: Term, day: string, reason?: object): object {
    return this.add('Encounter', {
      status: 'finished',
      class: { system: `${HL7}/v3-ActCode`, code: 'AMB' },
      type: [concept(SNOMED, type)],
      subject: this.patient,
      period: { start: `${day}T09:00:00Z`, end: `${day}T09:30:00Z` },
      ...reason,
    });
  }

  private observe(category: string, measure: Measure, day: string, encounter: object): void {
    const { test, unit, range, decimals } = measure;
    const value = Number(this.dice.between(...range).toFixed(decimals));
    this.add('Observation', {
      status: 'final',
      category: [{ coding: [{ system: `${HL7}/observation-category`, code: category }] }],
      code: concept(LOINC, test),
      subject: this.patient,
      encounter,
      effectiveDateTime: `${day}T09:15:00Z`,
      valueQuantity: { value, unit, system: 'http://unitsofmeasure.org', code: unit },
    });
  }

  /** Adds a resource and gives a reference to it. */
  private add(resourceType: string, fields: object): object {
    const id = `demo-${this.mrn.slice(1)}-${this.entries.length}`;
    const reference = `${resourceType}/${id}`;
    const resource = { resourceType, id, ...fields };
    this.entries.push({ fullUrl: `https://demo.example/fhir/${reference}`, resource });
    return { reference };
  }
}

function concept(system: string, [code, display]: Term): object {
  return { coding: [{ system, code, display }], text: display };
}

/** Repeatable chance, since Math.random takes no seed. */
class Dice {
  private state: number;

  constructor(seed: string) {
    this.state = createHash('sha256').update(seed).digest().readUInt32BE();
  }

  between(low: number, high: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return low + (this.state / 2 ** 32) * (high - low);
  }

  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  pick<T>(options: readonly T[]): T {
    return options[this.integer(0, options.length - 1)] as T;
  }

  day(firstYear: number, lastYear: number): string {
    const time = this.between(Date.UTC(firstYear), Date.UTC(lastYear + 1));
    return new Date(time).toISOString().slice(0, 10);
  }
}
