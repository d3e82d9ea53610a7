import { randomBytes, randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import { MRN } from './party.js';

/**
 * Patients going through their whole life at a node, several at once, with a note of every answer.
 * A journey ends at its first failure, whose step may or may not have taken effect.
 */
export class Workload {
  readonly journeys = [];
  /** The problem that each failed journey was given, or the error where it got no answer. */
  readonly failures = [];
  completed = 0;

  private constructor(
    private readonly institution,
    readonly doctor,
  ) {}

  static async at(institution) {
    return new Workload(institution, await institution.enrolProcessor());
  }

  /** Keeps `clients` journeys under way, and gives a function that stops them. */
  start(clients = 8) {
    let stopped = false;
    const running = Array.from({ length: clients }, async () => {
      while (!stopped) await this.journey();
    });
    return async () => {
      stopped = true;
      await Promise.all(running);
    };
  }

  /** True if every step was acknowledged. */
  async journey() {
    const journey = { identifier: { system: MRN, value: randomUUID() } };
    const number = this.journeys.push(journey);
    try {
      await this.#travel(journey, number);
      this.completed += 1;
      return true;
    } catch (error) {
      const problem = /\{.*\}$/.exec(error.message)?.[0];
      this.failures.push(problem ? JSON.parse(problem) : error);
      return false;
    }
  }

  /** Checks that all that was acknowledged still holds. */
  async expectNothingLost() {
    const waiting = this.journeys.filter((journey) => journey.enrolment);
    const obligations = await this.doctor.all('/obligations');
    const audit = await this.doctor.all('/audit');
    const lane = async () => {
      while (waiting.length > 0) await this.#check(waiting.pop(), audit, obligations);
    };
    await Promise.all(Array.from({ length: 16 }, lane));
  }

  async #travel(journey, number) {
    const { institution, doctor } = this;
    const { identifier } = journey;
    const person = { identifiers: [identifier], name: `Patient ${number}` };
    journey.enrolment = await institution.post('/patients', person);
    const patient = await institution.redeem(journey.enrolment.invitation);
    journey.patient = Object.assign(patient, { identifier });
    journey.content = { note: randomBytes(number % 4 === 0 ? 9_000 : 200).toString('hex') };
    journey.asset = await doctor.add(patient, 'lab-result', journey.content);
    journey.grant = await patient.grant();
    journey.access = await doctor.request(patient);
    journey.released = await doctor.get(journey.access.assets[0].url);
    if (number % 3 === 1) journey.revoke = await patient.revoke();
    if (number % 3 === 2) {
      journey.askedForErasure = true;
      journey.erasure = await patient.post('/erasure', { confirm: true });
    }
  }

  async #check(journey, audit, obligations) {
    const { identifier, patient, asset, content, access, released, grant, revoke } = journey;
    const release = expect.objectContaining({
      action: 'fetchAsset',
      outcome: 'allowed',
      access: access?.id,
    });
    if (released) {
      expect(released).toEqual(content);
      expect(audit.filter((entry) => entry.access === access.id)).toContainEqual(release);
    }
    const gone = journey.askedForErasure && (await patient.call('GET', '/me')).status === 401;
    if (journey.erasure) expect(gone, 'an erased patient is back').toBe(true);
    if (gone || revoke) {
      const { body } = await this.doctor.call('GET', access.assets[0].url);
      expect(body, JSON.stringify([body, access])).toMatchObject({ code: 'access-denied' });
      const obliged = obligations.filter((one) => JSON.stringify(one).includes(access.id));
      expect(obliged).toHaveLength(1);
    }
    if (gone) return;

    const again = { identifiers: [identifier], name: 'Another' };
    expect((await this.institution.call('POST', '/patients', again)).status).toBe(409);
    if (!patient) return;
    const rules = (await patient.all('/consents')).map(({ id }) => id);
    for (const rule of [grant, revoke]) if (rule) expect(rules).toContain(rule.id);
    if (released) expect(await patient.all('/audit')).toContainEqual(release);
    // An asset that was never acknowledged may be there too, but then with its content.
    const assets = await patient.all('/assets');
    if (asset) expect(assets).toMatchObject([asset]);
    for (const { id } of assets) expect(await patient.get(`/assets/${id}`)).toEqual(content);
  }
}
