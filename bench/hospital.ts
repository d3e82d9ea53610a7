import { PlacetClient, type BodyOf } from '../src/client/index.js';

export type Identifier = BodyOf<'requestAccessByPatientId'>['patient'];

export const identifierOf = (index: number): Identifier => ({
  system: 'urn:placet:bench:mrn',
  value: `MRN-${index + 1_000}`,
});

export interface Processor {
  readonly client: PlacetClient;
  readonly token: string;
  readonly role: string;
  readonly institution: string;
}

/** One member at its node, with the steps that scenarios are made of. */
export class Hospital {
  readonly client: PlacetClient;

  constructor(
    readonly id: string,
    readonly url: string,
    token: string,
  ) {
    this.client = new PlacetClient({ url, token });
  }

  /** The number of blocks in the ledger. */
  async height(): Promise<number> {
    const { height } = (await (await fetch(`${this.url}/readyz`)).json()) as { height?: number };
    if (height === undefined) throw new Error('The node is not ready');
    return height;
  }

  async enrolProcessor(role: string): Promise<Processor> {
    const { id, invitation } = await this.client.enrolProcessor({ name: `A ${role}` });
    await this.client.assignRole({ processor: id, role });
    const token = await this.#redeem(invitation);
    return { client: this.#as(token), token, role, institution: this.id };
  }

  /** A patient with one lab result, and one grant for treatment. */
  async enrolPatient(addedBy: Processor, index: number): Promise<Identifier> {
    const patient = identifierOf(index);
    const person = { identifiers: [patient], name: 'A patient' };
    const own = this.#as(await this.#redeem((await this.client.enrolPatient(person)).invitation));
    await addedBy.client.addDataAsset({ patient, dataType: 'lab-result', content: { value: 1 } });
    await own.updateConsent({ effect: 'grant', purpose: 'treatment', to: '2099' });
    return patient;
  }

  /** The token of a patient who is enrolled already. */
  async invite(patient: Identifier): Promise<string> {
    return this.#redeem((await this.client.issueInvitation({ patient })).invitation);
  }

  async shareAll(patient: Identifier): Promise<void> {
    const own = this.#as(await this.invite(patient));
    await own.updateConsent({ effect: 'grant', purpose: 'any', dataType: 'any', to: '2099' });
  }

  async #redeem(invitation: string): Promise<string> {
    return (await this.#as().redeemInvitation({ invitation })).token;
  }

  #as(token?: string): PlacetClient {
    return new PlacetClient({ url: this.url, token });
  }
}

/** Asks for a research cohort, and lists it once it is done. */
export async function requestCohort({ client, role, institution }: Processor, patients: number) {
  const { id } = await client.requestAccessByDataType({
    role,
    institution,
    purpose: 'cancer-research',
  });
  // Without a pause, which would be most of what is measured.
  let access;
  do access = await client.listAssets(id);
  while (access.state !== 'done');
  expectCount('assets in the cohort', (await client.assetsOf(access).toArray()).length, patients);
}

async function linesOf({ client }: Processor, access: string): Promise<number> {
  let lines = 0;
  for await (const chunk of await client.downloadAssets(access)) {
    for (let at = -1; (at = chunk.indexOf(10, at + 1)) !== -1;) lines += 1;
  }
  return lines;
}

/** Gives the number of records that came. */
export async function visit(doctor: Processor, index: number): Promise<number> {
  const { role, institution } = doctor;
  const terms = { patient: identifierOf(index), role, institution, purpose: 'treatment' };
  return linesOf(doctor, (await doctor.client.requestAccessByPatientId(terms)).id);
}

export async function downloadCohort(researcher: Processor): Promise<number> {
  const { client, role, institution } = researcher;
  const terms = { role, institution, purpose: 'cancer-research' };
  const { id } = await client.requestAccessByDataType(terms);
  while ((await client.listAssets(id, { limit: 1 })).state !== 'done');
  return linesOf(researcher, id);
}

export function expectCount(what: string, found: number, expected: number): void {
  if (found !== expected) throw new Error(`Expected ${expected} ${what}, but got ${found}`);
}
