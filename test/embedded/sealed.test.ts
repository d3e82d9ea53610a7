import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { blocksOf, leaks, slotsOf } from '../support/data-folder.js';
import { importOf } from '../support/fhir-records.js';
import { NodeProcess } from '../support/node-process.js';
import { MRN } from '../support/party.js';
import { filesUnder } from '../support/scratch.js';
import { until } from '../support/waiting.js';

const DEBUG = { args: ['--log-level', 'debug'] };
const logOf = (node) => ({ path: 'the log', bytes: Buffer.from(node.output) });

/** Takes a patient through all that a node records, and gives what must not be found. */
async function plantSecrets(hospital) {
  const patient = await hospital.enrolPatient('Zsófia Quenneville-Ødegård');
  const doctor = await hospital.enrolProcessor('doctor', 'Ignatius Featherstonehaugh');
  const researcher = await hospital.enrolProcessor('researcher');
  const content = 'hears voices at night';
  const asset = await doctor.add(patient, 'mental-health', { content });
  await doctor.add(patient, 'document', { pages: Array(5_000).fill(content) });
  const idempotencyKey = 'a key that names her visit';
  const terms = { effect: 'grant', purpose: 'any', to: '2099-11-23' };
  const grant = await patient.post('/consents', terms, { 'idempotency-key': idempotencyKey });
  await patient.block({ dataType: 'substance-use' });
  const access = await doctor.request(patient);
  expect(JSON.stringify(await doctor.download(access))).toContain(content);
  await doctor.get(access.assets[0].url);
  const cohort = await researcher.cohort({ purpose: 'cancer-research' });
  await researcher.download(cohort);
  await patient.revoke();
  const { invitation } = await hospital.post('/invitations', { patient: patient.identifier });

  // Refusals quote their input to the caller, and must not to anyone else.
  const mistyped = 'Wolfeschlegelsteinhausen';
  const refusals = await Promise.all([
    doctor.call('GET', access.assets[0].url),
    doctor.call('GET', `/${mistyped}?name=${mistyped}`),
    hospital.call('POST', '/patients', `{"name": ${mistyped}}`),
    hospital.call('POST', '/imports', `{"resourceType": ${mistyped}}`),
    patient.call('POST', '/consents', { ...terms, purpose: mistyped }),
  ]);
  expect(refusals.map(({ status }) => status)).toEqual([403, 404, 400, 400, 400]);

  return {
    "the patient's name": patient.name,
    'her identifier': patient.identifier.value,
    'its system': MRN,
    'her id': patient.id,
    'her pseudonym': cohort.assets[0].patient,
    'her token': patient.token,
    'her invitation': invitation,
    "the doctor's name": doctor.name,
    "the doctor's id": doctor.id,
    "the doctor's token": doctor.token,
    "the institution's name": hospital.id,
    "the institution's token": hospital.token,
    'a label': 'mental-health',
    'a blocked type': 'substance-use',
    'a purpose': 'cancer-research',
    'a role': 'researcher',
    "a rule's id": grant.id,
    "a rule's end": String(Date.parse('2099-11-24')),
    "an asset's id": asset.id,
    "an access's id": access.id,
    content,
    idempotencyKey,
    mistyped,
  };
}

describe('whoever has the disk and the log, but not the key file', () => {
  it('finds no name, identifier, label, rule, content or key, in any spelling', async () => {
    const node = await NodeProcess.found({ institutions: ['saint-brigid'] });
    await node.start(DEBUG);
    const planted = await plantSecrets(node.member('saint-brigid'));
    const [slot] = await slotsOf(node.data);
    const rootKeys = JSON.parse(readFileSync(`${node.data}.key`, 'utf8'));
    const secrets = {
      ...planted,
      'her id on the ledger': slot.patient,
      'her key': slot.key,
      "the consortium's key": Buffer.from(rootKeys.consortium[0], 'base64'),
      "the node's key": Buffer.from(rootKeys.node, 'base64'),
    };
    await node.stop();

    expect(node.output, 'requests are logged').toContain('"route":"/v1/consents"');
    expect(leaks([...filesUnder(node.data), logOf(node)], secrets)).toEqual([]);
  });

  it('finds nothing of an import that a crash left in the spool', async () => {
    const node = await (await NodeProcess.found()).start(DEBUG);
    const text = 'Major depressive disorder';
    const before = await node.height();
    const sent = importOf(300, 10, text)
      .send(node.member())
      .catch(() => 'broken off');
    await until(async () => (await node.height()) > before);
    await node.kill();
    expect(await sent).toBe('broken off');

    const spooled = filesUnder(node.path('spool')).map(({ bytes }) => bytes.length);
    expect(Math.max(...spooled)).toBeGreaterThan(500_000);
    const secrets = { text, type: 'Observation', reference: 'Patient/p1', system: MRN };
    expect(leaks([...filesUnder(node.data), logOf(node)], secrets)).toEqual([]);
  });

  it('cannot tell from their shape whom or what single transactions concern', async () => {
    const node = await (await NodeProcess.found()).start();
    const doctor = await node.member().enrolProcessor();
    const before = await node.height();
    const patient = await node.member().enrolPatient();
    await doctor.add(patient, 'lab-result', { value: 1 });
    await doctor.request(patient);
    await patient.grant();
    await doctor.download(await doctor.request(patient));
    await doctor.request({ identifier: { system: MRN, value: 'nobody' } });
    await patient.block({ dataType: 'genetic' });

    const blocks = blocksOf(node.data).slice(before);
    expect(blocks.map(({ bytes }) => bytes.length)).toEqual(Array(9).fill(4_375));
    const names = blocks.flatMap(({ name, markers }) => [name, ...markers]);
    expect(new Set(names).size).toBe(9 * 5);
  });
});

describe('the search for leaks', () => {
  const secret = 'Zsófia Quenneville';
  const spell = (before, encoding) => Buffer.from(`${before}${secret}.`).toString(encoding);

  it.for([
    ['UTF-8', Buffer.from(secret)],
    ['UTF-16', Buffer.from(secret, 'utf16le')],
    ['hex', Buffer.from(spell('a', 'hex'))],
    ...['', 'a', 'ab'].map((before) => [
      `base64 after "${before}"`,
      Buffer.from(spell(before, 'base64')),
    ]),
  ])('finds a secret in %s', ([, bytes]) => {
    expect(leaks([{ path: 'file', bytes }], { secret })).toEqual(['secret in file']);
  });
});
