// The leanest client that still checks every answer, so that it holds back a fast server least.
import { Pool } from 'undici';
import { expectCount, identifierOf, type Processor } from './hospital.js';

export class Caller {
  readonly #pool: Pool;

  constructor(url: string) {
    this.#pool = new Pool(url);
  }

  async post(path: string, token: string, body: object) {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const request = {
      method: 'POST',
      path: `/v1${path}`,
      headers,
      body: JSON.stringify(body),
    } as const;
    const answer = await this.#pool.request(request);
    return { ...answer, json: await answer.body.json() };
  }

  ask({ token, role, institution }: Processor, patient: number) {
    const terms = { patient: identifierOf(patient), role, institution, purpose: 'treatment' };
    return this.post('/access/patient', token, terms);
  }

  /** Anything but her one asset is a failure. */
  async request(doctor: Processor, patient: number): Promise<void> {
    const { json } = await this.ask(doctor, patient);
    expectCount('assets', (json as { assets?: unknown[] }).assets?.length ?? -1, 1);
  }
}
