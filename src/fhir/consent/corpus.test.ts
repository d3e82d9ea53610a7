// What each public example comes to, by its own meaning.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { reading } from '../../../test/support/consents.js';

const corpus = process.env.PLACET_CORPUS ?? '';
const load = (path) => readFileSync(join(corpus, 'consent', path));
const ROOT = ['Consent.provision.type', '--root'];
const until = '2040';

describe.skipIf(corpus === '')("HL7's R4 examples (need PLACET_CORPUS)", () => {
  const mapping = {
    actors: {
      'Organization/f001': { institution: 'south' },
      'Practitioner/f204': { processor: 'f204' },
      'Practitioner/13': { processor: '13' },
    },
  };
  const read = (name, options?) =>
    reading(load(`hl7-r4/consent-example${name}.json`), { mapping, ...options });

  const EXAMPLES = {
    '': () => {
      const during = { root: 'permit', at: '2016-05-12' };
      expect(read('', during)).toMatchObject({ rules: [], problems: [] });
      expect(read('', during).notes[1].message).toContain('has ended');
    },
    '-notOrg': () => {
      const { despite, allows } = read('-notOrg');
      expect([
        despite(),
        despite({ institution: 'north' }),
        allows({ institution: 'north' }),
      ]).toEqual([false, true, false]);
      const withBase = read('-notOrg', { base: 'permit', until }).allows;
      expect([withBase(), withBase({ institution: 'north' })]).toEqual([false, true]);
      expect(read('-notOrg', { mapping: {} }).refused).toEqual([
        ['Consent.provision.actor[0].reference', '--mapping'],
      ]);
    },
    '-notThem': () => {
      const { allows } = read('-notThem', { root: 'deny', base: 'permit', until });
      expect([allows({ processor: 'f204' }), allows()]).toEqual([false, true]);
    },
    '-notTime': () => {
      // The period is the one that it leaves out, and was over before she signed.
      const file = JSON.parse(load('hl7-r4/consent-example-notTime.json'));
      const options = { root: 'deny', base: 'permit', until, at: '2014-12-01' };
      const { allows } = reading({ ...file, dateTime: '2014-11-18' }, options);
      const days = ['2014-12-31', '2015-01-01', '2015-02-01T23:59Z', '2015-02-02'];
      expect(days.map((when) => allows({ when }))).toEqual([true, false, false, true]);
    },
    '-Out': () => {
      // It is about what one custodian holds, which no rule can say.
      expect(read('-Out', { root: 'deny' }).refused).toEqual([
        ['Consent.provision.actor[0].role', '--narrow'],
      ]);
      expect(read('-Out', { root: 'deny', narrow: true }).despite()).toBe(false);
    },
    '-Emergency': () => {
      expect(read('-Emergency', { root: 'permit' }).refused).toContainEqual([
        'Consent.provision.purpose[0]',
        '--mapping',
      ]);
      const { rules, despite } = read('-Emergency', { root: 'permit', narrow: true });
      expect([despite(), rules.some(({ effect }) => effect === 'grant')]).toEqual([false, false]);
    },
    '-signature': () => {
      const options = { root: 'deny', at: '2016-06-01' };
      const paths = read('-signature', options).problems.map(
        ({ path }) => path.split('provision[0].')[1],
      );
      expect(new Set(paths)).toEqual(new Set(['actor[0].role', 'class[0]', 'code[0]', 'code[1]']));
      expect(read('-signature', { ...options, narrow: true }).despite({ processor: '13' })).toBe(
        false,
      );
    },
    '-smartonfhir': () => {
      const options = { root: 'deny', at: '2016-06-23T07:10:00Z' };
      expect(read('-smartonfhir', options).refused).toEqual([
        ['Consent.provision.provision[0].class[0]', '--mapping'],
      ]);
      const { allows } = read('-smartonfhir', {
        ...options,
        mapping: { dataTypes: { MedicationRequest: 'medication' } },
      });
      const dataType = 'medication';
      expect([{ dataType }, {}, { dataType, when: '2016-06-23T07:33:00Z' }].map(allows)).toEqual([
        true,
        false,
        false,
      ]);
    },
  };

  it('are all here, and all but one are refused for want of a root type', () => {
    const names = Object.keys(EXAMPLES);
    expect(readdirSync(join(corpus, 'consent/hl7-r4')).sort()).toEqual(
      names.map((name) => `consent-example${name}.json`).sort(),
    );
    for (const name of names.filter((one) => one !== '-notOrg'))
      expect(read(name).refused).toContainEqual(ROOT);
  });

  it.for(Object.keys(EXAMPLES))('consent-example%s, once that is settled', (name) =>
    EXAMPLES[name](),
  );
});

describe.skipIf(corpus === '')('German broad consents (need PLACET_CORPUS)', () => {
  const research = (ask) => (more?) =>
    ask({ purpose: 'cancer-research', role: 'researcher', ...more });

  it('a signed one allows medical research for 30 years, on five years of data, without her name', () => {
    const { allows, despite } = reading(load('mii/Example_MII_Consent_Einwilligung.xml'));
    const may = research(allows);
    const dates = ['2020-08-31', '2020-09-01', '2025-08-31', '2025-09-01', ''];
    expect(dates.map((date) => may({ date }))).toEqual([false, true, true, false, false]);
    expect(['2050-08-31T23:00Z', '2050-09-01'].map((when) => may({ when }))).toEqual([true, false]);
    expect([
      may({ dataType: 'identity' }),
      may({ purpose: 'ancestry-research' }),
      allows(),
    ]).toEqual([false, false, false]);
    expect(despite(), 'it says nothing about treatment').toBe(true);
  });

  it('one that permits use and no collection grants nothing, and says so', () => {
    const { rules, notes } = reading(load('mii/VHF006_Consent.json'), { at: '2024-10-01' });
    expect(rules).toEqual([]);
    expect(notes[0].message).toContain('no period of collection');
  });

  it('a status that denies every policy ends research, and only that', () => {
    const { rules, despite } = reading(
      load('mii/Example_MII_Consent_ResultType_ConsentStatus.xml'),
    );
    expect([research(despite)(), despite()]).toEqual([false, true]);
    expect(rules.filter(({ effect }) => effect === 'grant')).toEqual([]);
  });
});

/** The instances of a file in FHIR Shorthand, as far as these examples use the language. */
function instancesIn(shorthand) {
  const instances = {};
  for (const block of shorthand
    .split(/^(?=Instance:)/m)
    .filter((one) => /^InstanceOf: \w+Consent/m.test(one))) {
    const resource = { resourceType: 'Consent' };
    for (const [, path, text] of block.matchAll(
      /^\* ((?:provision|status|patient|dateTime)\S*) = (.+?)\s*$/gm,
    )) {
      const steps = path.replace(/\[\w+\]/g, '').split('.');
      const [, target] = /^Reference\((.+)\)$/.exec(text) ?? [];
      const [system, code] = text.replace(/"/g, '').split('#');
      const value = target
        ? { reference: target }
        : code === undefined
          ? system
          : system
            ? { system, code }
            : code;
      steps.reduce((parent, step, index) => {
        const [name, mark] = step.split(/[[\]]/);
        const leaf =
          index < steps.length - 1 ? undefined : name === 'role' ? { coding: [value] } : value;
        if (!mark) return (parent[name] ??= leaf ?? {});
        if (mark === '+') (parent[name] ??= []).push(leaf ?? {});
        return parent[name].at(-1);
      }, resource);
    }
    instances[/^Instance: ex-(?:consent-)?(\S+)/.exec(block)[1]] = resource;
  }
  return instances;
}

describe.skipIf(corpus === '')("IHE's patterns (need PLACET_CORPUS)", () => {
  const instances = () => instancesIn(String(load('ihe-pcf/consent.fsh')));
  const actors = {
    'Practitioner/ex-practitioner': { processor: 'own' },
    'Organization/ex-org-researcher': { institution: 'north' },
    'Group/ex-privilegedUsers': { role: 'doctor' },
  };
  const [PSY, SEX, ETH] = ['mental-health', 'sexual-health', 'substance-use'].map((dataType) => ({
    dataType,
  }));
  const own = (question) => ({ ...question, processor: 'own' });
  const RESEARCH = { purpose: 'clinical-trial' };
  const CARE = [{}, { purpose: 'payment' }, { purpose: 'training' }];
  const TPO = { yes: [...CARE, PSY], no: [RESEARCH, { when: '2041' }] };
  const DATA = 'Consent.provision.data[0].meaning';
  const NESTED = 'Consent.provision.provision[0]';
  const narrow = { narrow: true };
  const ALCOHOL = { id: 'Observation/ex-alcoholUse' };

  /** `refused` is settled by `options`. Earlier grants do not count against what is `denied`. */
  const PATTERNS = {
    'basic-treat': TPO,
    'basic-treat-infant': TPO,
    'basic-ink': TPO,
    'expired-treat': { no: CARE },
    'basic-reject': { denied: CARE },
    'basic-research': { yes: [RESEARCH], no: CARE },
    'intermediate-timeframe': {
      yes: [{ date: '2022-01-01' }, { date: '2022-12-31' }],
      no: [{ date: '2023-01-01' }, { date: '' }],
    },
    'intermediate-not-timeframe': {
      yes: [{ date: '2021-12-31' }],
      denied: [{ date: '2022-12-31' }, { date: '' }],
    },
    'intermediate-authoredby': { refused: DATA, options: narrow, no: CARE },
    'intermediate-not-authoredby': {
      refused: `${NESTED}.data[0].meaning`,
      options: narrow,
      denied: CARE,
    },
    'intermediate-encounter': { refused: DATA, options: narrow, no: CARE },
    'intermediate-not-encounter': {
      refused: `${NESTED}.data[0].meaning`,
      options: narrow,
      denied: CARE,
    },
    'intermediate-data': { yes: [ALCOHOL, { id: 'Encounter/ex-encounter' }], no: CARE },
    'intermediate-not-data': { yes: CARE, denied: [ALCOHOL] },
    'intermediate-purpose': {
      refused: 'Consent.provision.purpose[0]',
      options: { mapping: { actors, purposes: { FooBar: 'clinical-trial' } } },
      yes: [{ ...RESEARCH, institution: 'north' }],
      no: [RESEARCH, { institution: 'north' }],
    },
    'dissent-intermediate-break-glass': {
      refused: `${NESTED}.purpose[0]`,
      options: narrow,
      denied: [...CARE, RESEARCH],
    },
    'advanced-normal': { yes: CARE, no: [PSY, { dataType: 'restricted' }] },
    'advanced-normal-restricted': { yes: [...CARE, PSY], no: [{ dataType: 'very-restricted' }] },
    'advanced-normal-not-restricted': { yes: CARE, denied: [PSY] },
    'advanced-normal-focused-restricted': {
      yes: [{}, own(PSY), own(ETH)],
      no: [PSY, own({ ...PSY, ...RESEARCH })],
    },
    'advanced-normal-focused-psy': { yes: [{}, own(PSY)], no: [PSY, own(ETH)] },
    'advanced-normal-focused-psy-or-sdv': {
      // Placet's sexual health has more in it than violence.
      refused: `${NESTED}.securityLabel[1]`,
      options: { mapping: { actors, dataTypes: { SDV: 'sexual-health' } } },
      yes: [{}, own(PSY), own(SEX)],
      no: [SEX, own(ETH)],
    },
    'advanced-normal-break-glass-restricted': {
      refused: `${NESTED}.purpose[0]`,
      options: narrow,
      yes: CARE,
      no: [PSY],
    },
  };

  it('are all here', () => expect(Object.keys(instances())).toEqual(Object.keys(PATTERNS)));

  it.for(Object.entries(PATTERNS))(
    '%s',
    ([name, { refused, options, yes = [], no = [], denied = [] }]) => {
      const read = (more?) => reading(instances()[name], { until, mapping: { actors }, ...more });
      expect(read().problems.map(({ path }) => path)).toEqual(refused ? [refused] : []);
      const { allows, despite } = read(options);
      expect([...yes, ...no, ...denied].filter(allows)).toEqual(yes);
      expect(denied.filter(despite)).toEqual([]);
    },
  );
});
