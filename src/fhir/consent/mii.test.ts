import { describe, expect, it } from 'vitest';
import { broad, coding, COLLECT, GICS, MII } from '../../../test/support/broad-consents.js';
import { policy, USE } from '../../../test/support/broad-consents.js';
import { classes, deny, permit, reading } from '../../../test/support/consents.js';

const YEARS = ['2015', '2021', '2022', '2023', '2024'];
const research = { purpose: 'cancer-research', role: 'researcher' };
const yearsOf = (ask, more?) =>
  YEARS.filter((year) => ask({ ...research, date: `${year}-06-01`, ...more }));
const allowed = (policies, options?) => yearsOf(reading(broad(policies), options).allows);
const left = (policies, more?) => yearsOf(reading(broad(policies, more)).despite);
const COLLECTED = ['2021', '2022', '2023'];
const EARLIER = policy('permit', 46);

describe('a broad consent', () => {
  it.for([
    ['use and collection', [COLLECT, USE], COLLECTED],
    ['earlier data', [COLLECT, USE, EARLIER], ['2015', ...COLLECTED]],
    ['use alone', [USE, EARLIER], []],
    ['collection alone', [COLLECT, EARLIER], []],
    ['a module alone', [policy('permit', 1), policy('permit', 44)], []],
    ['storing earlier data', [COLLECT, USE, policy('permit', 45)], COLLECTED],
    ['earlier data, after collection', [COLLECT, USE, policy('permit', 46, '2025')], COLLECTED],
    ['collection without a start', [{ ...COLLECT, period: { end: '2023' } }, USE], COLLECTED],
    [
      'policies within their module',
      [{ ...policy('permit', 1), provision: [COLLECT, USE] }],
      COLLECTED,
    ],
    ['a denied year', [COLLECT, USE, policy('deny', 6, '2022', '2022')], ['2021', '2023']],
    [
      'a denied year, and earlier data',
      [COLLECT, USE, EARLIER, policy('deny', 6, '2022', '2022')],
      ['2015', '2021', '2023'],
    ],
    [
      'a year denied within collection',
      [{ ...COLLECT, provision: [deny({ period: { start: '2022', end: '2022' } })] }, USE],
      ['2021', '2023'],
    ],
    ['earlier data denied', [COLLECT, USE, EARLIER, policy('deny', 45, '1900', '2019')], COLLECTED],
    ['storage denied', [COLLECT, USE, policy('deny', 7)], []],
    ['biosamples denied', [COLLECT, USE, policy('deny', 22)], COLLECTED],
  ])('with %s', ([, policies, years]) => expect(allowed(policies)).toEqual(years));

  it('says why it grants nothing', () => {
    expect(reading(broad([USE])).notes).toMatchObject([
      { message: expect.stringContaining('no period of collection') },
    ]);
  });

  it('keeps the conditions that it puts on collection', () => {
    const only = { ...COLLECT, class: classes('AllergyIntolerance', 'AdverseEvent') };
    const { allows } = reading(broad([only, USE]));
    expect([yearsOf(allows), yearsOf(allows, { dataType: 'allergy' })]).toEqual([[], COLLECTED]);
  });

  it('grants no more for a permit around its policies', () => {
    const provision = permit({ period: { end: '2060' } }, COLLECT, USE);
    const { allows } = reading(broad([], { provision }));
    expect([yearsOf(allows), yearsOf(allows, { dataType: 'identity' })]).toEqual([COLLECTED, []]);
  });
});

describe('a later form', () => {
  it.for(['permit', 'deny'])('with a %s of biosamples makes no rule', (type) => {
    expect(reading(broad([18, 19, 22].map((one) => policy(type, one)))).rules).toEqual([]);
  });

  it.for([1, 7, 8])('that denies policy %i ends research', (number) => {
    expect(left([policy('deny', number)])).toEqual([]);
  });

  it('denies use for its own period, though the one around it is over', () => {
    const provision = deny({ period: { end: '2022' } }, policy('deny', 8));
    expect(left([], { provision })).toEqual([]);
  });

  it('denies a period of collection for good', () => {
    const year = policy('deny', 6, '2022', '2022');
    const form = broad([], { provision: deny({ period: year.period }, year) });
    expect(yearsOf(reading(form).despite, { when: '2090' })).toEqual([
      '2015',
      '2021',
      '2023',
      '2024',
    ]);
  });

  it.for([44, 45, 46])('that denies only policy %i is about data before collection', (number) => {
    expect(reading(broad([policy('deny', number, '2024')])).rules).toMatchObject([
      {
        effect: 'revoke',
        dataTo: '2024-01-01T00:00:00.000Z',
        to: undefined,
        beforeCollection: true,
      },
    ]);
  });

  it("on the MII's sheet for a withdrawal ends research, whatever it lists", () => {
    const sheet = (last) => ({ policy: [{ uri: `urn:oid:${MII}.2.${last}` }] });
    expect(left([policy('deny', 22)], sheet(2720))).toEqual([]);
    expect(left([], { ...sheet(2722), provision: undefined })).toEqual([]);
    expect(left([policy('permit', 22)], sheet(2721))).toEqual([]);
    expect(left([policy('deny', 22)], sheet(2721))).toEqual(YEARS);
  });
});

describe("a policy's other names", () => {
  const named = (system, use = 'MDAT_wissenschaftlich_nutzen_EU_DSGVO_konform') => [
    policy('permit', [{ system, code: 'MDAT_erheben' }], '2021', '2023'),
    policy('permit', [{ system, code: use }]),
    policy('deny', [{ system, code: 'BIOMAT_erheben' }]),
  ];

  it("are understood if they are gICS's", () => {
    expect(allowed(named(GICS))).toEqual(COLLECTED);
    const use = 'MDAT_wissenschaftlich_nutzen_EU_DSGVO_NIVEAU';
    expect(allowed(named(`${GICS}/MII`, use))).toEqual(COLLECTED);
    expect(left([policy('deny', [{ system: 'urn:own', code: use }])])).toEqual([]);
  });

  it("grant nothing in one study's domain, unless a mapping says so", () => {
    const policies = named(`${GICS}/Heart`, 'MDAT_wissenschaftlich_nutzen');
    expect(reading(broad(policies)).refused).toEqual([
      ['Consent.provision.provision[1].code', '--mapping'],
    ]);
    const mapping = { policies: { MDAT_wissenschaftlich_nutzen: 8 } };
    expect(allowed(policies, { mapping })).toEqual(COLLECTED);
  });

  it.for(['MDAT_wissenschaftlich_nutzen', 'own-use'])(
    'keep the period of collection when %s is mapped to a data type',
    (use) => {
      const mapping = { dataTypes: { MDAT_erheben: [], [use]: 'condition' } };
      const { allows } = reading(broad(named(GICS, use)), { mapping });
      expect([yearsOf(allows), yearsOf(allows, { dataType: 'allergy' })]).toEqual([COLLECTED, []]);
    },
  );

  it("may stand beside the MII's code", () => {
    const local = { system: 'urn:own', code: 'L1' };
    const both = (type, number, ...period) => policy(type, [local, coding(number)], ...period);
    expect(
      allowed([both('permit', 6, '2021', '2023'), both('permit', 8), both('deny', 19)]),
    ).toEqual(COLLECTED);
    const apart = (other) => ({
      ...policy('deny', 19),
      code: [other, coding(19)].map((one) => ({ coding: [one] })),
    });
    expect(allowed([COLLECT, USE, apart({ system: GICS, code: 'Probe' })])).toEqual(COLLECTED);
    expect(reading(broad([COLLECT, USE, apart(local)])).problems).toHaveLength(1);
  });
});
