import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { classes, confidentiality, consent, deny, permit } from '../../../test/support/consents.js';
import { purposes, reading, recipient, sensitivity } from '../../../test/support/consents.js';
import { forMutations } from '../../../test/support/mutations.js';
import { DEFAULT_TREES } from '../../consent/default-trees.js';

const until = '2040';
const actors = { 'Organization/s': { institution: 'south' }, 'Group/n': { role: 'nurse' } };
const read = (provision, options?) =>
  reading(consent(provision), { until, mapping: { actors }, ...options });
const [SOUTH, NURSES] = Object.keys(actors).map((name) => ({ actor: [recipient(name)] }));

describe('nested provisions', () => {
  const CONDITIONS = [
    [{}, () => true],
    [SOUTH, ({ institution }) => institution === 'south'],
    [NURSES, ({ role }) => role === 'nurse'],
    [{ purpose: purposes('HRESCH') }, ({ purpose }) => purpose === 'clinical-trial'],
    [{ purpose: purposes('TREAT', 'HPAYMT') }, ({ purpose }) => purpose !== 'clinical-trial'],
    [{ securityLabel: sensitivity('PSY') }, ({ dataType }) => dataType === 'mental-health'],
    [{ dataPeriod: { start: '2022' } }, ({ date }) => date > '2022'],
    [{ period: { end: '2030-12-31' } }, ({ when }) => when < '2031'],
  ];
  const question = fc.record({
    institution: fc.constantFrom('north', 'south'),
    role: fc.constantFrom('doctor', 'nurse'),
    purpose: fc.constantFrom('treatment', 'payment', 'clinical-trial'),
    dataType: fc.constantFrom('condition', 'mental-health'),
    date: fc.constantFrom('2021-12-31', '2022-01-01'),
    when: fc.constantFrom('2030-12-31T23:59:59Z', '2031-01-01'),
  });
  const treeOf = (depth, width) =>
    fc.record({
      condition: fc.nat(CONDITIONS.length - 1),
      nested:
        depth === 0 ? fc.constant([]) : fc.array(treeOf(depth - 1, width), { maxLength: width }),
    });
  const written = ({ condition, nested }, permits) =>
    (permits ? permit : deny)(
      CONDITIONS[condition][0],
      ...nested.map((one) => written(one, !permits)),
    );

  /**
   * Each is an exception to its parent, and among siblings a deny wins. Undefined if it does not
   * apply.
   */
  function meaning({ condition, nested }, permits, asked) {
    if (!CONDITIONS[condition][1](asked)) return undefined;
    const inner = nested.map((one) => meaning(one, !permits, asked));
    return inner.includes(false) ? false : inner.includes(true) || permits;
  }

  it.for([
    ['allow no more than they mean, however they branch', 3, false],
    ['allow just what they mean, in a line of any depth', 1, true],
  ])('%s', ([, width, isExact]) => {
    let allowed = 0;
    const property = fc.property(
      treeOf(isExact ? 6 : 3, width),
      fc.boolean(),
      fc.array(question, { minLength: 12 }),
      (tree, permits, questions) => {
        const { allows, despite } = read(written(tree, permits), { narrow: true });
        for (const asked of questions) {
          const meant = meaning(tree, permits, asked);
          if (allows(asked)) allowed += 1;
          if (meant !== true) expect(allows(asked)).toBe(false);
          if (meant === false) expect(despite(asked)).toBe(false);
          if (meant === true && isExact && !contradicts(tree)) expect(allows(asked)).toBe(true);
        }
      },
    );
    fc.assert(property, { seed: 6, numRuns: 300 });
    expect(allowed).toBeGreaterThan(300);
  });

  /** A deny outside its parent is read by itself, and so may take in more. */
  function contradicts(tree) {
    const all = (one) => [one.condition, ...one.nested.flatMap(all)];
    return all(tree).includes(3) && all(tree).includes(4);
  }

  it('may be far deeper than ordinary JSON', () => {
    let provision = permit(NURSES);
    for (let depth = 0; depth < 50; depth++) provision = permit({}, deny({}, provision));
    const { allows } = read(provision);
    expect([allows({ role: 'nurse' }), allows()]).toEqual([true, false]);
  });
});

describe('a code that fits no node exactly', () => {
  it('permits no more than it names, and denies no less', () => {
    const medication = ['Request', 'Statement', 'Administration', 'Dispense'].map(
      (kind) => `Medication${kind}`,
    );
    expect(read(permit({ class: classes(medication[0]) })).refused).toEqual([
      ['Consent.provision.class[0]', '--mapping'],
    ]);
    expect(read(permit({ class: classes(...medication) })).allows({ dataType: 'medication' })).toBe(
      true,
    );
    const { despite } = read(deny({ class: classes('Observation') }));
    const types = ['lab-result', 'vital-signs', 'observation', 'mental-health', 'allergy'];
    expect(types.filter((dataType) => despite({ dataType }))).toEqual(['allergy']);

    expect(read(permit({ securityLabel: sensitivity('HIV') })).refused).toHaveLength(1);
    expect(
      read(deny({ securityLabel: sensitivity('HIV') })).despite({ dataType: 'sexual-health' }),
    ).toBe(false);
    const restricted = read(permit({ securityLabel: confidentiality('R') })).allows;
    expect(['genetic', 'very-restricted'].map((dataType) => restricted({ dataType }))).toEqual([
      true,
      false,
    ]);
    expect(read(deny({ purpose: purposes('TREAT') })).despite({ purpose: 'health-check' })).toBe(
      false,
    );
  });

  it('does not give a permit the width of the deny that it lies in', () => {
    const { allows } = read(
      deny({ class: classes('AllergyIntolerance', 'AdverseEvent') }, permit(SOUTH)),
    );
    expect(['allergy', 'genetic'].map((dataType) => allows({ dataType }))).toEqual([true, false]);
  });

  it('keeps break-glass out of treatment, in a tree that nests it there as HL7 does', () => {
    const node = (id, parent, code?) => ({ id, parent, codes: code && purposes(code) });
    const purpose = [
      node('treat', 'any', 'TREAT'),
      node('planned', 'treat'),
      node('glass', 'treat', 'BTG'),
    ];
    const { allows } = read(permit({ purpose: purposes('TREAT') }), {
      trees: { ...DEFAULT_TREES, purpose },
    });
    expect(['planned', 'glass'].map((one) => allows({ purpose: one }))).toEqual([true, false]);
  });
});

describe('a document is refused', () => {
  const extension = [{ url: 'urn:example:unless' }];
  it.for([
    [consent({ period: { end: '2030' } }), 'Consent.provision.type', '--root'],
    [consent(permit({}, {})), 'Consent.provision.provision[0].type'],
    [consent(undefined), 'Consent.provision', '--base'],
    [consent(permit({ purposes: purposes('TREAT') })), 'Consent.provision'],
    [consent(permit({ purpose: [] })), 'Consent.provision'],
    [consent(permit({ purpose: 'TREAT' })), 'Consent.provision'],
    [consent(permit({ period: { ends: '2030' } })), 'Consent.provision'],
    [consent(permit({ period: { end: '01/02/2030' } })), 'Consent.provision.period.end'],
    [consent(permit({ modifierExtension: extension })), 'Consent.provision.modifierExtension'],
    [consent(permit(), { modifierExtension: extension }), 'Consent.modifierExtension'],
    [consent(permit({ expression: {} })), 'Consent.provision.expression', '--narrow'],
    [
      consent(permit({ purpose: purposes('constructor') })),
      'Consent.provision.purpose[0]',
      '--mapping',
    ],
    [
      consent(deny({ actor: [recipient('Group/x')] })),
      'Consent.provision.actor[0].reference',
      '--mapping',
    ],
    [consent(permit(), { dateTime: undefined }), 'Consent.dateTime', '--date'],
    [consent(permit(), { dateTime: '2030' }), 'Consent.dateTime'],
    [consent(permit(), { patient: undefined }), 'Consent.patient'],
    [consent(permit(), { status: 'Active' }), 'Consent'],
    [consent(permit(), { verification: [{ verified: false }] }), 'Consent.verification'],
    [{ resourceType: 'Patient' }, 'file'],
  ])('with its path and option (%#)', ([document, path, option]) => {
    expect(reading(document, { until }).refused).toContainEqual([path, option]);
  });

  it('if a permit has no end', () => {
    expect(reading(consent(permit())).refused).toEqual([
      ['Consent.provision.period.end', '--until'],
    ]);
  });
});

describe('a permit to collect or correct', () => {
  it('releases nothing', () => {
    const action = ['collect', 'correct', 'use'].map((code) => ({ coding: [{ code }] }));
    expect(read(permit({ action }))).toMatchObject({ rules: [], problems: [] });
  });
});

describe('R5', () => {
  const r5 = (decision, provision, more?) =>
    reading(
      {
        resourceType: 'Consent',
        status: 'active',
        subject: { reference: 'Patient/1' },
        date: '2020-01-01',
        decision,
        provision,
        ...more,
      },
      { until, mapping: { actors } },
    );

  it('alternates from its decision, within its period and for its grantees', () => {
    const more = { period: { end: '2030' }, grantee: [{ reference: 'Organization/s' }] };
    const { allows } = r5(
      'permit',
      [{ ...NURSES, provision: [{ purpose: purposes('HPAYMT') }] }],
      more,
    );
    const questions = [
      {},
      { role: 'nurse' },
      { role: 'nurse', purpose: 'payment' },
      { institution: 'north' },
      { when: '2031' },
    ];
    expect(questions.map(allows)).toEqual([true, false, true, false, false]);
    expect([{}, { role: 'nurse' }].map(r5('deny', [NURSES]).allows)).toEqual([false, true]);
  });

  it('is refused without a decision, or with a type that contradicts its place', () => {
    expect(r5(undefined, [NURSES]).refused).toEqual([['Consent.decision', '--base']]);
    expect(r5('deny', [deny(NURSES)]).refused).toEqual([['Consent.provision[0].type', undefined]]);
  });
});

describe('XML', () => {
  const body = `<Consent xmlns="http://hl7.org/fhir"><text><div xmlns="http://www.w3.org/1999/xhtml">Fine <b>print</b></div></text>
    <status value="active"/><patient><reference value="Patient/1"/></patient><dateTime value="2020-01-01"/>
    <provision><type value="permit"/><provision><type value="deny"/><actor><reference><reference value="Group/n"/></reference></actor></provision></provision></Consent>`;
  const rulesOf = (xml) => reading(xml, { until, mapping: { actors } });

  it('gives the rules that JSON does, alone, in a Bundle, or in another encoding', () => {
    const { rules } = read(permit({}, deny(NURSES)));
    const inBundle = `<Bundle xmlns="http://hl7.org/fhir"><entry><resource>${body}</resource></entry></Bundle>`;
    const latin = Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-1"?><!-- für -->${body}`,
      'latin1',
    );
    for (const xml of [body, inBundle, latin, Buffer.from(`\ufeff${body}`, 'utf16le')]) {
      expect(rulesOf(xml)).toMatchObject({ rules, problems: [] });
    }
  });

  it.for([
    [`<!DOCTYPE Consent [<!ENTITY a "permit">]>${body}`, 'DTD or entities'],
    [body.replace('"permit"', '"&a;"'), 'undefined entity'],
    [body.replace('http://hl7.org/fhir', 'urn:other'), 'namespace'],
    [body.replace('<type value="deny"/>', '<type>deny</type>'), 'value='],
    [body.replace('<type value="deny"/>', '$&<type value="permit"/>'), 'type'],
  ])('is refused (%#)', ([xml, cause]) => {
    expect(rulesOf(xml).problems[0].message).toContain(cause);
  });

  it('that is damaged never lets in those whom it denied', () =>
    forMutations(Buffer.from(body), (bytes) => {
      const { problems, allows } = rulesOf(bytes);
      expect(problems.length > 0 || !allows({ role: 'nurse' })).toBe(true);
    }));
});
