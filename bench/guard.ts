import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { PlacetClient } from '../src/client/index.js';
import { withEmbeddedNode } from './embedded-node.js';
import { expectCount } from './hospital.js';
import { millisecondsFor, percentile, times } from './load.js';
import type { Scenario } from './scenario.js';

const PAGE = 100;
const SERVER = new URL('../test/support/fhir-server.ts', import.meta.url).href;

export const guard: Scenario = {
  name: 'guard',
  title: `a page of ${PAGE} resources, from a FHIR server and through the guard`,
  run: ({ quick }) =>
    withUpstream((upstream) =>
      withEmbeddedNode(
        async ({ hospital }) => {
          const doctor = await hospital.enrolProcessor('doctor');
          const { token } = await doctor.client.createToken({ name: 'A FHIR client' });
          // Medplum's store scans all that it has, so it is at its best with one patient.
          const patients = await times(
            quick || !process.env.PLACET_UPSTREAM ? 1 : 5,
            async () => {
              const identifier = { system: 'urn:placet:bench:mrn', value: randomUUID() };
              const person = { identifiers: [identifier], name: 'A patient' };
              const { invitation } = await hospital.client.enrolPatient(person);
              const own = await new PlacetClient({ url: hospital.url }).redeemInvitation({
                invitation,
              });
              const grant = { effect: 'grant', purpose: 'treatment', to: '2099' } as const;
              await new PlacetClient({ url: hospital.url, token: own.token }).updateConsent(grant);
              return fill(upstream, identifier);
            },
            2,
          );

          const headers = { authorization: `Bearer ${token}`, 'placet-purpose': 'treatment' };
          const page = (base: string, patient: string, init?: RequestInit) =>
            millisecondsFor(async () => {
              const answer = await fetch(
                `${base}/Observation?patient=Patient/${patient}&_count=${PAGE}`,
                init,
              );
              if (!answer.ok) throw new Error(await answer.text());
              expectCount(
                'entries',
                ((await answer.json()) as { entry?: [] }).entry?.length ?? 0,
                PAGE,
              );
            });
          const rounds: { alone: number; guarded: number }[][] = [];
          while (rounds.length < (quick ? 3 : 30)) {
            const turn = async (index: number) => ({
              alone: await page(upstream, patients[index] ?? ''),
              guarded: await page(`${hospital.url}/fhir`, patients[index] ?? '', { headers }),
            });
            rounds.push(await times(patients.length, turn, 1));
          }
          const groups = {
            'her first page': rounds[0] ?? [],
            'a later page': rounds.slice(2).flat(),
          };
          return Object.entries(groups).map(([request, turns]) => {
            const alone = percentile(
              turns.map((turn) => turn.alone),
              50,
            );
            const guarded = percentile(
              turns.map((turn) => turn.guarded),
              50,
            );
            return {
              request,
              'alone ms': alone,
              'guarded ms': guarded,
              'added / alone': guarded / alone - 1,
            };
          });
        },
        (institution) => [`--guard=${institution}=${upstream}`],
      ),
    ),
};

/** The server that PLACET_UPSTREAM names, or else that of the tests, in a process of its own. */
async function withUpstream<T>(use: (url: string) => Promise<T>): Promise<T> {
  if (process.env.PLACET_UPSTREAM) return use(process.env.PLACET_UPSTREAM);
  const script = `import('${SERVER}').then((m) => m.fhirServer()).then(({ url }) => console.log(url))`;
  const server = spawn(process.execPath, ['--import', 'tsx', '-e', script], {
    stdio: ['ignore', 'pipe', 2],
  });
  try {
    const [url] = (await Promise.race([
      once(server.stdout ?? server, 'data'),
      once(server, 'exit'),
    ])) as unknown[];
    return await use(String(url).trim());
  } finally {
    server.kill();
  }
}

/** Gives her id. */
async function fill(upstream: string, identifier: object): Promise<string> {
  async function put(resourceType: string, rest: object): Promise<string> {
    const id = randomUUID();
    const body = JSON.stringify({ resourceType, id, ...rest });
    const headers = { 'content-type': 'application/fhir+json' };
    const answer = await fetch(`${upstream}/${resourceType}/${id}`, {
      method: 'PUT',
      headers,
      body,
    });
    if (!answer.ok) throw new Error(await answer.text());
    await answer.arrayBuffer();
    return id;
  }
  const patient = await put('Patient', { identifier: [identifier] });
  const weight = (day: number) =>
    put('Observation', {
      status: 'final',
      code: { coding: [{ system: 'http://loinc.org', code: '29463-7', display: 'Body weight' }] },
      subject: { reference: `Patient/${patient}` },
      effectiveDateTime: new Date(Date.UTC(2024, 0, day)).toISOString(),
      valueQuantity: { value: 60 + day / 4, unit: 'kg' },
    });
  await times(PAGE, weight, 2);
  return patient;
}
