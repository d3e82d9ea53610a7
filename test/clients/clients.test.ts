// Stock clients, with their default settings.
import { generateKeyPairSync } from 'node:crypto';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { launch, useFolder } from '../support/cli.js';
import { useConsortium } from '../support/consortium.js';
import { tokenOf } from '../support/fhir-client.js';
import { ASTHMA, bundle, DEPRESSION, person } from '../support/fhir-records.js';
import { filesUnder } from '../support/scratch.js';
import { FOLDER, programOf } from './install.js';

const world = useConsortium();
const folder = useFolder();
const base = () => `${world.south.origin}/fhir`;

const CATEGORIES = 'http://terminology.hl7.org/CodeSystem/observation-category';

async function consentingPatient() {
  const { resource, has, identifier } = person();
  const visit = has('Encounter', { status: 'finished', class: { code: 'AMB' } });
  const results = [2019, 2021, 2020].map((year) =>
    has('Observation', {
      ...{ status: 'final', code: { text: 'Sodium' }, valueInteger: year },
      ...{ effectiveDateTime: `${year}`, encounter: { reference: `Encounter/${visit.id}` } },
      category: [{ coding: [{ system: CATEGORIES, code: 'laboratory' }] }],
    }),
  );
  const conditions = [ASTHMA, DEPRESSION].map((code) => has('Condition', { code }));
  await world.north.post('/imports', bundle(resource, visit, ...results, ...conditions));
  const patient = await world.north.invitePatient(identifier);
  await patient.grant({ purpose: 'any', except: [{ dataType: 'sensitive' }] });
  return patient;
}

async function tokenFor(role, purpose) {
  const processor = await world.south.enrolProcessor(role);
  return (await processor.post('/tokens', { name: 'Client', purpose })).token;
}

async function run(program, ...args) {
  const { status, stdout, stderr } = await launch(programOf(program), args).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

let her;
beforeAll(async () => (her = await consentingPatient()));

describe('smart-fetch', () => {
  /** How many resources of each type it has saved in this run. */
  async function exported(out, ...args) {
    const paths = () =>
      filesUnder(out).filter(({ path }) => /\/\d+\.[^/]+\/.*\.ndjson\.gz$/.test(path));
    const before = args.includes('--since') ? paths().map(({ path }) => path) : [];
    await run('smart-fetch', 'export', '--fhir-url', base(), ...args, out);
    const lines = paths()
      .filter(({ path }) => !before.includes(path))
      .flatMap(({ bytes }) => gunzipSync(bytes).toString().split('\n').filter(Boolean));
    expect(lines.join()).not.toMatch(/depress|Zwartkruis/i);
    const counts = {};
    for (const { resourceType: type } of lines.map((line) => JSON.parse(line))) {
      counts[type] = (counts[type] ?? 0) + 1;
    }
    return counts;
  }
  const HERS = { Patient: 1, Encounter: 1, Condition: 1, Observation: 3 };

  it('exports by a token', async () => {
    const token = folder.file(undefined, await tokenFor('researcher', 'clinical-trial'));
    expect(await exported(folder.path(), '--bearer-token', token)).toEqual(HERS);
  });

  it('exports by a SMART key, and next time what has become available', async () => {
    const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2_048 });
    const setOf = (key, use) => {
      return {
        keys: [{ ...key.export({ format: 'jwk' }), kid: '1', alg: 'RS384', key_ops: [use] }],
      };
    };
    const { id } = await world.south.post('/programs', {
      ...{ name: 'Registry', role: 'researcher', purpose: 'clinical-trial' },
      keySet: setOf(publicKey, 'verify'),
    });
    const key = folder.file('key.jwks', JSON.stringify(setOf(privateKey, 'sign')));
    const [out, args] = [folder.path(), ['--smart-client-id', id, '--smart-key', key]];
    expect(await exported(out, ...args)).toEqual(HERS);
    await consentingPatient();
    expect(await exported(out, ...args, '--since', 'auto')).toEqual(HERS);
  });
});

const FHIRPY = `
import json, sys
from fhirpy import SyncFHIRClient

url, token, number = sys.argv[1:]
client = SyncFHIRClient(url, authorization=f"Bearer {token}")
patient = client.resources("Patient").search(identifier=number).get()
results = client.resources("Observation").search(patient=patient).sort("-date").limit(2)
included = results.include("Observation", "encounter").fetch_raw()
print(json.dumps({
    "results": [one.valueInteger for one in results.fetch_all()],
    "included": [one.resource.resourceType for one in included.entry],
    "visit": results.first().encounter.to_resource().status,
    "everything": len(patient.execute("$everything").entry),
}))
`;

it('fhirpy searches, pages, follows references and calls an operation', async () => {
  const args = [base(), await tokenFor('doctor', 'treatment'), tokenOf(her.identifier)];
  expect(JSON.parse(await run('python', '-c', FHIRPY, ...args))).toEqual({
    results: [2021, 2020, 2019],
    included: ['Observation', 'Observation', 'Encounter'],
    ...{ visit: 'finished', everything: 6 },
  });
});

it("npm's fhirclient reads her, and her results with their visit", async () => {
  const smart = createRequire(join(FOLDER, 'package.json'))('fhirclient');
  const tokenResponse = { access_token: await tokenFor('doctor', 'treatment') };
  const clientOf = (more) =>
    smart({}, {}).client({ serverUrl: base(), tokenResponse: { ...tokenResponse, ...more } });
  const [{ id }] = await clientOf().request(`Patient?identifier=${tokenOf(her.identifier)}`, {
    flat: true,
  });
  const client = clientOf({ patient: id });
  expect((await client.patient.read()).identifier).toEqual([her.identifier]);
  const options = { flat: true, pageLimit: 0, resolveReferences: 'encounter' };
  const results = await client.patient.request('Observation?_count=2&_sort=date', options);
  expect(results.map(({ valueInteger, encounter }) => [valueInteger, encounter.status])).toEqual(
    [2019, 2020, 2021].map((year) => [year, 'finished']),
  );
});
