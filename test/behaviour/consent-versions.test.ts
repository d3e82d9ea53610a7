// Consent resources over the years: withdrawn, corrected, struck out, and sent again.
import { describe, expect, it } from 'vitest';
import { broad, CARE, COLLECT, hospital, policy } from '../support/broad-consents.js';
import { USE, warningsIn } from '../support/broad-consents.js';
import { deny, permit } from '../support/consents.js';
import { useConsortium } from '../support/consortium.js';
import { bundle, ndjson } from '../support/fhir-records.js';
import { newIdentifier } from '../support/scene.js';
import { named, result, version } from '../support/source.js';

const world = useConsortium();
const numbered = (value) => ({ identifier: [{ system: 'urn:example:forms', value }] });
const byNumber = (identifier) => ({ patient: { identifier } });
const NOBODY = { id: 'nobody' };

describe('the report', () => {
  it('says what each document changed, and warns of a refusal that is overridden', async () => {
    const { admit, enter, yes, no } = await hospital(world);
    const her = await admit();
    await enter(yes(her, 'yes', { dateTime: '2022' }));
    const report = await enter(bundle(no(her), yes(her, 'other', { status: 'draft' })));
    expect(report.documents).toMatchObject([
      { path: 'Bundle.entry[0].resource', form: 'Consent/no', outcome: 'imported', refused: 1 },
      { form: 'Consent/other', outcome: 'ended', granted: 0, refused: 0, ended: 0 },
    ]);
    expect(warningsIn(report)).toEqual(['refusalOverriddenByForm', 'endsNothing']);
  });

  it('of a dry run tells nothing of her own rules', async () => {
    const { admit, enter, no, ehr } = await hospital(world);
    const her = await admit();
    await ehr.consenting(her);
    expect(warningsIn(await enter(no(her), { dryRun: true }))).toEqual([]);
    expect(warningsIn(await enter(no(her)))).toEqual(['refusalOverridden']);
  });
});

describe('a withdrawal', () => {
  it('with only a day beats a grant of that morning', async () => {
    const { admit, enter, yes, no, isShared } = await hospital(world);
    const her = await admit();
    await enter(yes(her, 'yes', { dateTime: '2021-01-01T09:15:00Z' }));
    await enter(no(her));
    expect(await isShared(her)).toBe(false);
  });

  it('with its own id ends what it names, or is refused', async () => {
    const { admit, enter, yes, isShared } = await hospital(world);
    const her = await admit();
    await enter(yes(her));
    const withdrawal = yes(her, 'w', { status: 'inactive', dateTime: '2021' });
    expect((await enter({ ...withdrawal, provision: undefined })).problems).toHaveLength(1);
    expect((await enter(withdrawal)).documents).toMatchObject([{ outcome: 'ended', refused: 1 }]);
    await enter(yes(her));
    expect(await isShared(her)).toBe(false);
  });

  it('finds its form though that has since got a number, or lost it', async () => {
    const { admit, enter, yes, isShared } = await hospital(world);
    const [ann, bea] = [await admit(), await admit()];
    await enter(bundle(yes(ann, 'a'), yes(bea, 'b', numbered('B'))));
    const status = 'entered-in-error';
    await enter(bundle(yes(ann, 'a', { status, ...numbered('A') }), yes(bea, 'b', { status })));
    expect([await isShared(ann), await isShared(bea)]).toEqual([false, false]);
  });
});

describe('a form that was a mistake', () => {
  it('stops counting, also after a merge, and does not come back', async () => {
    const { admit, enter, yes, no, isShared, merge } = await hospital(world);
    const [ann, bea] = [await admit(), await admit()];
    await enter(bundle(yes(ann), no(ann)));
    const undo = await merge(ann, bea);
    await undo();
    expect([await isShared(ann), await isShared(bea)]).toEqual([false, false]);
    await enter(yes(bea, 'hers'));
    await merge(ann, bea);
    const struck = await enter(no(ann, 'no', { status: 'entered-in-error' }));
    expect(struck.documents).toMatchObject([{ outcome: 'struckOut', ended: 1 }]);
    expect((await enter(no(ann))).outcomes).toEqual({ outdated: 1 });
    expect(await isShared(bea)).toBe(true);
  });

  it.for(['apart', 'together', 'newest first'])(
    'moves to its real signer, sent %s',
    async (how) => {
      const { admit, enter, yes, isShared } = await hospital(world);
      const [ann, bea] = [await admit(), await admit()];
      const [wrong, right] = [yes(ann, 'f', version(1)), yes(bea, 'f', version(2))];
      const files = { apart: [wrong, right], together: [bundle(right, wrong)] }[how] ?? [
        right,
        wrong,
      ];
      for (const file of [...files, ...files]) await enter(file);
      expect([await isShared(ann), await isShared(bea)]).toEqual([false, true]);
    },
  );

  it('ends when it moves to someone who was erased', async () => {
    const { admit, enter, yes, isShared, erase } = await hospital(world);
    const [ann, bea] = [await admit(), await admit()];
    await enter(yes(ann, 'f', version(1)));
    await erase(bea);
    expect((await enter(yes(bea, 'f', version(2)))).outcomes).toEqual({ erased: 1, ended: 1 });
    expect(await isShared(ann)).toBe(false);
  });

  it("is not taken for one if its number is a template's, or its id only a Bundle's", async () => {
    const { admit, enter, yes, no, isShared } = await hospital(world);
    const [ann, bea] = [await admit(), await admit()];
    await enter(bundle(yes(ann, 'a', numbered('v1.6')), yes(bea, 'b', numbered('v1.6'))));
    expect([await isShared(ann), await isShared(bea)]).toEqual([true, true]);
    for (const who of [ann, bea]) await enter(bundle(who, no(who, '1')));
    expect([await isShared(ann), await isShared(bea)]).toEqual([false, false]);
  });
});

describe('versions in one file', () => {
  it.for([
    ['an end', [version(1), { ...version(2), status: 'inactive' }], false],
    ['an end at the same time', [{}, { status: 'inactive' }], false],
    ['a new start', [{ ...version(1), status: 'inactive' }, version(2)], true],
    ['a tie', [{}, { provision: permit({ ...CARE, period: { end: '2098' } }) }], false],
    [
      'a tie that a number settles',
      [
        { meta: { versionId: '1' }, provision: permit({ ...CARE, period: { end: '2021' } }) },
        { meta: { versionId: '2' } },
      ],
      true,
    ],
  ])('come to the same in any order: %s', async ([, versions, expected]) => {
    const { admit, enter, yes, isShared } = await hospital(world);
    for (const all of [versions, versions.toReversed()]) {
      const her = await admit();
      const file = bundle(...all.map((more) => yes(her, her.id, more)));
      await enter(file);
      expect(await isShared(her)).toBe(expected);
      expect((await enter(file)).outcomes).not.toHaveProperty('imported');
      expect(await isShared(her)).toBe(expected);
    }
  });
});

describe('a Consent finds its patient', () => {
  const BASE = 'https://fhir.north.example/r4';
  const search = ({ system, value }) => `Patient?identifier=${system}|${value}`;
  const WAYS = {
    absolute: (her) => ({ patient: { reference: `${BASE}/Patient/${her.id}` } }),
    versioned: (her) => ({ patient: { reference: `Patient/${her.id}/_history/3` } }),
    conditional: (her) => ({ patient: { reference: search(her.number) } }),
    identifier: (her) => byNumber(her.number),
    unknownBesideIdentifier: (her) => ({
      patient: { reference: 'Patient/x', identifier: her.number },
    }),
    contained: (her) => ({ patient: { reference: `#${her.id}` }, contained: [her] }),
  };

  it.for(Object.keys(WAYS))('by a reference that is %s', async (way) => {
    const { admit, enter, yes, isShared, ehr } = await hospital(world);
    await world.north.post(`/imports?source=${ehr.name}&base=${BASE}`, bundle(ehr.patient()));
    const her = await admit();
    expect((await enter(yes(her, 'f', WAYS[way](her)))).problems).toEqual([]);
    expect(await isShared(her)).toBe(true);
  });

  it('in its Bundle or in another file, whatever earlier imports called so', async () => {
    const { admit, enter, yes, isShared, ehr } = await hospital(world);
    const [ann, bea, cis] = [await admit(), await admit(), await admit()];
    const fullUrl = 'urn:uuid:0b0e1c52-64a5-4a3e-9d0c-3d1f5a7b9c11';
    await enter(
      bundle(yes(ann, 'a', { patient: { reference: fullUrl } }), { fullUrl, resource: ann }),
    );
    const files = [yes(cis, 'b'), { ...bea, id: cis.id }].map((one, at) => ({
      name: `${at}.ndjson`,
      content: Buffer.from(ndjson(one)).toString('base64'),
    }));
    await world.north.post('/imports/consents', { files, source: ehr.name });
    expect(await Promise.all([ann, bea, cis].map(isShared))).toEqual([true, true, false]);
  });

  it('or nobody, if its ways disagree', async () => {
    const { admit, enter, no } = await hospital(world);
    const [ann, bea] = [await admit(), await admit()];
    const patient = { reference: `Patient/${ann.id}`, identifier: bea.number };
    for (const file of [
      no(ann, 'a', { patient }),
      bundle({ ...ann, birthDate: '1950-01-01' }, no(ann)),
      no(NOBODY),
    ]) {
      expect((await enter(file)).problems).toMatchObject([
        { path: expect.stringMatching(/patient$/) },
      ]);
    }
  });
});

describe('a refusal of someone who is not enrolled', () => {
  it('holds from the moment that she is, under any of her numbers', async () => {
    const { admit, enter, yes, no, isShared, ehr } = await hospital(world);
    const identifier = [newIdentifier(), newIdentifier()];
    const stranger = ehr.patient({ identifier });
    expect((await enter(bundle(stranger, yes(stranger)))).problems).toHaveLength(1);
    expect((await enter(bundle(stranger, no(stranger)))).outcomes).toEqual({ waiting: 1 });
    const her = await admit({ identifier: identifier.slice(1) });
    await enter(yes(her));
    expect(await isShared(her)).toBe(false);
  });

  it("holds for another member's patient, and is passed over for one who was erased", async () => {
    const { admit, enter, no, erase } = await hospital(world);
    const [foreign, gone] = [await world.south.enrolPatient(), await admit()];
    await erase(gone);
    const file = bundle(no(NOBODY, 'a', byNumber(foreign.identifier)), no(gone, 'b'));
    expect((await enter(file)).documents).toMatchObject([
      { outcome: 'waiting' },
      { outcome: 'erased' },
    ]);
    expect(await foreign.all('/consents')).toMatchObject([{ effect: 'revoke' }]);
  });
});

describe('a form that someone else signed', () => {
  const byMother = { performer: [{ reference: 'RelatedPerson/mother' }] };

  it('ends when she comes of age, unless she signed it herself', async () => {
    const { admit, enter, yes, isShared } = await hospital(world);
    const [ann, bea] = [
      await admit({ birthDate: '2004-05-06' }),
      await admit({ birthDate: '2004-05-06' }),
    ];
    const herself = { performer: [{ identifier: bea.number }] };
    await enter(bundle(yes(ann, 'a', byMother), yes(bea, 'b', herself)));
    expect([await isShared(ann), await isShared(bea)]).toEqual([false, true]);
  });

  it('needs an end if her age is not known', async () => {
    const { enter, yes } = await hospital(world);
    const her = await world.north.enrolPatient();
    const form = yes(NOBODY, 'f', { ...byNumber(her.identifier), ...byMother });
    expect((await enter(form)).problems).toMatchObject([{ option: '--until DATE' }]);
    await enter(form, { until: '2050' });
    expect(await her.all('/consents')).toMatchObject([{ to: '2051-01-01T00:00:00.000Z' }]);
  });
});

describe('broad consents over the years', () => {
  const YEARS = [2015, 2021, 2022, 2023, 2024];
  const year = policy('deny', 6, '2022', '2022');
  it.for([
    ['biosamples', deny({}, policy('deny', 22)), [2015, 2021, 2022, 2023]],
    ['a year of collection', deny({ period: year.period }, year), [2015, 2021, 2023]],
    ['earlier data', deny({}, policy('deny', 46, '2024')), [2021, 2022, 2023]],
    ['use', deny({}, policy('deny', 8, '2024')), []],
  ])('lose only what a later one denies: %s', async ([what, provision, expected]) => {
    const { ehr, enter } = await hospital(world);
    const her = ehr.patient(named('Ida', 'Berg'));
    // The cohort has the patients of the other tests too.
    const code = { text: `Sodium, without ${what}` };
    const results = YEARS.map((one) =>
      result(`r${one}`, her, one, { code, effectiveDateTime: `${one}-06-01` }),
    );
    await ehr.send(her, ...results);
    const patient = { reference: `Patient/${her.id}` };
    const first = broad([COLLECT, USE, policy('permit', 46)], { id: 'first', patient });
    const later = broad([], { id: 'later', patient, provision, dateTime: '2024-02-01' });
    await enter(bundle(later, first));
    await enter(first);
    const researcher = await world.south.enrolProcessor('researcher');
    const lines = await researcher.download(
      await researcher.cohort({ purpose: 'cancer-research', to: '2059' }),
    );
    const hers = lines.filter((line) => line.code?.text === code.text);
    const values = hers.map(({ valueInteger }) => valueInteger);
    expect(values.sort()).toEqual(expected);
  });
});
