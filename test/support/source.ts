// A hospital's own system, as its exports show it.
import { randomUUID } from 'node:crypto';
import { bundle } from './fhir-records.js';
import { newIdentifier } from './scene.js';

export const named = (given, family) => ({ name: [{ given: [given], family }] });

/** A `meta` for the nth version of a record, made on the nth day. */
export const version = (number, day = number) => ({
  meta: {
    versionId: String(number),
    lastUpdated: new Date(Date.UTC(2024, 0, day)).toISOString(),
  },
});

export const deletion = (url, more = {}) => ({ request: { method: 'DELETE', url }, ...more });

/** A result, which a download shows by its value. */
export const result = (id, who, value, more = {}) => ({
  resourceType: 'Observation',
  id,
  status: 'final',
  code: { text: 'Sodium' },
  subject: { reference: `Patient/${who.id}` },
  effectiveDateTime: '2024-01-01',
  valueInteger: value,
  ...more,
});

/** Each has a name of its own, so that its short ids mean nothing to another test. */
export class Source {
  #people = 0;

  constructor(
    public institution,
    public name = randomUUID(),
  ) {}

  /** A Patient resource. `number` is her first identifier. */
  patient(more = {}) {
    const resource = {
      resourceType: 'Patient',
      id: `p${++this.#people}`,
      identifier: [newIdentifier()],
      ...named('Greta', 'Holm'),
      birthDate: '1979-04-02',
      ...more,
    };
    return Object.defineProperty(resource, 'number', { value: numberOf(resource) });
  }

  /** Sends one Bundle, and checks that the report accounts for all of it. */
  async send(...entries) {
    const report = await this.institution.post(`/imports?source=${this.name}`, bundle(...entries));
    const { resources, stored, unchanged, noPatient, rejected, deletions } = report;
    if (
      resources !== stored + unchanged + noPatient + rejected ||
      resources + deletions !== entries.length
    ) {
      throw new Error(`The report does not add up: ${JSON.stringify(report)}`);
    }
    return report;
  }

  /** Signs her in, with a grant of everything for care. */
  async consenting(who) {
    const patient = await this.institution.invitePatient(numberOf(who));
    await patient.grant();
    return patient;
  }

  async reviews(state = 'open') {
    const all = await this.institution.all(`/reviews?state=${state}`);
    return all.filter(({ incoming }) => incoming?.source === this.name);
  }

  answer = ({ id }, answer, more = {}) =>
    this.institution.post(`/reviews/${id}/answer`, { answer, ...more });
}

function numberOf({ identifier: [{ system, value }] }) {
  return { system, value };
}

/** The values of the results that a doctor gets for a Patient resource, or for a number. */
export async function valuesFor(doctor, who) {
  const identifier = who.resourceType ? numberOf(who) : (who.identifier ?? who);
  const lines = await doctor.download(await doctor.request({ identifier }));
  return lines.flatMap(({ valueInteger }) => valueInteger ?? []).sort((a, b) => a - b);
}

export const assetNamed = async (patient, record) =>
  (await patient.all('/assets')).find((asset) => asset.record === record);

export const table = (institution, kind, text, more = {}) =>
  institution.post(`/imports/tables/${kind}`, {
    system: newIdentifier().system,
    content: Buffer.from(text).toString('base64'),
    ...more,
  });
