import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { useConsortium } from '../support/consortium.js';
import { bundle, DEPRESSION } from '../support/fhir-records.js';
import { newIdentifier, verdict } from '../support/scene.js';
import { named, result, Source } from '../support/source.js';

const served = new Map();
const server = createServer(({ url }, response) => {
  const body = served.get(url);
  response.writeHead(body ? 200 : 404, { 'content-type': 'text/plain' });
  response.end(typeof body === 'object' ? JSON.stringify(body) : body);
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;
afterAll(() => server.close().closeAllConnections());
const world = useConsortium({ pointerOrigins: [{ institution: 'north', origin }] });

let ann, bea, hers, nurse, doctor;
beforeAll(async () => {
  const ehr = new Source(world.north);
  [ann, bea] = [
    ehr.patient(named('Ann', 'Holm')),
    ehr.patient({ ...named('Bea', 'Lind'), birthDate: '1950-05-05' }),
  ];
  await ehr.send(ann, bea);
  hers = await ehr.consenting(ann);
  [nurse, doctor] = [await world.north.enrolProcessor('nurse'), await world.south.enrolProcessor()];
});

const about = (subject) => result('o', {}, 1, { subject });
const OF_ANOTHER = [
  ['her number', () => about({ identifier: bea.number })],
  [
    'a search for it',
    () => about({ reference: `Patient?identifier=${bea.number.system}|${bea.number.value}` }),
  ],
  ['a number that nobody has', () => about({ identifier: newIdentifier() })],
  ['her id', () => result('o', bea, 1)],
  [
    "her id, beside the patient's number",
    () => about({ reference: `Patient/${bea.id}`, identifier: ann.number }),
  ],
  ['her Patient resource', () => bea],
  [
    "the patient's number with her birth date",
    () => ({ ...bea, id: 'x', identifier: [ann.number] }),
  ],
  [
    'a contained Patient',
    () => ({ ...about({ reference: '#p' }), contained: [{ ...bea, id: 'p' }] }),
  ],
  ['one entry of a Bundle', () => bundle(result('o', ann, 1), result('p', bea, 1))],
  ['a resource within other JSON', () => ({ found: [{ resource: result('o', bea, 1) }] })],
];

describe('an added record', () => {
  it.each(OF_ANOTHER)('is refused if it names another patient by %s', async (_, make) => {
    const answer = nurse.call('POST', '/assets', {
      patient: ann.number,
      dataType: 'other',
      content: make(),
    });
    expect(await verdict(answer)).toBe('422 wrong-patient');
    expect((await nurse.get('/audit?limit=1')).items).toMatchObject([{ reason: 'wrong-patient' }]);
  });

  it('is refused from the patient too, and taken if it names her or nobody known', async () => {
    const own = (content) =>
      verdict(hers.call('POST', '/assets/own', { dataType: 'other', content }));
    expect([await own(about({ identifier: bea.number })), await own(result('o', bea, 1))]).toEqual([
      '422 wrong-patient',
      '201',
    ]);
    for (const content of [
      result('o', ann, 1),
      about({ identifier: ann.number }),
      result('o', { id: 'elsewhere' }, 1),
    ]) {
      expect(await nurse.add(hers, 'other', content)).toHaveProperty('id');
    }
    await expect(
      nurse.add(hers, 'other', result('o', ann, 1, { status: 'entered-in-error' })),
    ).rejects.toThrow('entered in error');
  });
});

describe('what a pointer leads to', () => {
  /** How it goes for the patient, for a doctor elsewhere, and for whoever filed it. */
  async function read(body, filer = nurse, patient = hers) {
    const path = `/fhir/Observation/${served.size}`;
    served.set(path, body);
    const { id } = await filer.add(patient, 'imaging', undefined, { pointer: origin + path });
    const { id: rule } = await patient.grant({ asset: id, purpose: 'payment' });
    const fetchAs = async (who) => {
      const { assets } = await who.request(patient, { purpose: 'payment' });
      return assets[0] ? verdict(who.call('GET', assets[0].url)) : '403 access-denied';
    };
    const answers = [
      await verdict(patient.call('GET', `/assets/${id}`)),
      await fetchAs(doctor),
      await fetchAs(filer),
    ];
    await patient.delete(`/consents/${rule}`);
    return answers.map((answer) => (answer === '422 wrong-patient' ? 'withheld' : answer));
  }
  const [NOBODY, ALL] = [Array(3).fill('withheld'), Array(3).fill('200')];

  it.each([
    ...OF_ANOTHER,
    ['an id that is not hers', () => result('o', { id: 'unknown' }, 1)],
    [
      'XML',
      () =>
        `<Observation xmlns="http://hl7.org/fhir"><subject><reference value="Patient/${bea.id}"/></subject></Observation>`,
    ],
    ['NDJSON', () => [ann, bea].map((who) => JSON.stringify(result('o', who, 1))).join('\n')],
    ['a letter', () => `Concerning ${bea.number.value}: ...`],
  ])('is withheld if it names another patient by %s', async (_, make) => {
    expect(await read(make())).toEqual(NOBODY);
  });

  it('is released if it shows that it is hers, or its server does', async () => {
    const clerk = await world.north.enrolProcessor('receptionist');
    expect(await read(result('o', ann, 1), clerk)).toEqual(ALL);
    served.set('/fhir/Patient/a', { ...ann, id: 'a' });
    served.set('/fhir/Patient/b', { ...bea, id: 'b' });
    expect([
      await read(result('o', { id: 'a' }, 1), clerk),
      await read(result('o', { id: 'b' }, 1)),
    ]).toEqual([ALL, NOBODY]);
  });

  it('is labelled before it is released', async () => {
    const ehr = new Source(world.north);
    const cy = ehr.patient(named('Cy', 'Berg'));
    await ehr.send(cy);
    const his = await ehr.consenting(cy);
    await his.block({ dataType: 'mental-health' });
    const subject = { identifier: cy.number };
    expect(await read(result('o', cy, 1, { subject, code: DEPRESSION }), nurse, his)).toEqual([
      '200',
      '403 access-denied',
      '403 access-denied',
    ]);
  });

  it('takes a clinician to file it and someone else to read it, if it names nobody', async () => {
    const clerk = await world.north.enrolProcessor('receptionist');
    const herself = await world.north.enrolProcessor('nurse', 'A. Holm');
    expect(await read('%PDF')).toEqual(['200', '200', 'withheld']);
    expect(await read({ resourceType: 'Binary', data: 'AA==' }, clerk)).toEqual(NOBODY);
    expect(await read('%PDF', herself)).toEqual(['withheld', '200', 'withheld']);
  });
});
