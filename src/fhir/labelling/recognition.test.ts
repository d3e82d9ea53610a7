import { describe, expect, it } from 'vitest';
import { labelsOfRecord } from '../../../test/support/labelled.js';
import { codeTableSchema, DEFAULT_CODE_TABLE, type CodeTable } from './code-table.js';

const [MENTAL, SUBSTANCE] = ['mental-health', 'substance-use'];
const [REPRODUCTIVE, SEXUAL] = ['reproductive-health', 'sexual-health'];
const sid = (name: string) => `http://hl7.org/fhir/sid/${name}`;
const german = (name: string) => `http://fhir.de/CodeSystem/bfarm/${name}`;
const ATC = 'http://www.whocc.no/atc';

const labelsOf = (elements: object, table: CodeTable = DEFAULT_CODE_TABLE) =>
  labelsOfRecord([{ resourceType: 'Condition', id: 'c', ...elements }], { table }).c;
const ofText = (text: string, table?: CodeTable) => labelsOf({ code: { text } }, table);

describe('a code without a display', () => {
  it.each([
    [sid('icd-9-cm'), '296.20', [MENTAL]],
    [sid('icd-9-cm'), '30400', [SUBSTANCE]],
    [sid('icd-9-cm'), 42, [SEXUAL]],
    [sid('icd-9-cm'), 'E950.0', [MENTAL]],
    [sid('icd-9-cm'), '305.1', []],
    [sid('icd-9-cm'), '74.1', [REPRODUCTIVE]],
    // An operation on the pharynx, which without its dot would be schizophrenia.
    [sid('icd-9-cm'), '29.53', []],
    ['urn:oid:2.16.840.1.113883.6.104', '2953', []],
    ['urn:oid:2.16.840.1.113883.6.103', 'V08', [SEXUAL]],
    [sid('icd-10-cm'), 'T39.1X2A', [MENTAL]],
    [sid('icd-10-cm'), 'T50.902D', [MENTAL]],
    [sid('icd-10-cm'), 'T36.92XA', [MENTAL]],
    [sid('icd-10-cm'), 'T39.1X1A', []],
    [sid('icd-10-cm'), 'T45.2X1A', []],
    [sid('icd-10-cm'), 'F10.251', [MENTAL, SUBSTANCE]],
    [sid('icd-10-cm'), 'F11.281', [SEXUAL, SUBSTANCE]],
    [sid('icd-10-cm'), 'F03.A4', [MENTAL]],
    [sid('icd-10-cm'), 'F03.A11', [MENTAL]],
    [sid('icd-10'), 'G30.1', [MENTAL]],
    [sid('icd-9-cm'), '290.0', [MENTAL]],
    [sid('icd-10'), 'B18.2', [SEXUAL]],
    // Hepatitis A, and a newborn's jaundice, which is never coded in the mother's record.
    [sid('icd-10'), 'B15.9', []],
    [sid('icd-10'), 'P59.9', []],
    [sid('icd-10'), 'F10.7', [MENTAL, SUBSTANCE]],
    [sid('icd-10'), 'M11.16', ['genetic']],
    [sid('icd-10'), 'E79.8', ['genetic']],
    // Hyperuricaemia, and a methaemoglobinaemia that is acquired.
    [sid('icd-10'), 'E79.0', []],
    [sid('icd-10'), 'D74.8', []],
    [sid('icd-9-cm'), '799.81', [SEXUAL]],
    [ATC, 'B06AX03', ['genetic']],
    ['http://id.who.int/icd/release/10/2019', 'X70', [MENTAL]],
    [german('icd-10-gm'), 'U61.2!', [SEXUAL]],
    [german('icd-10-gm'), 'J18.9,B20', [SEXUAL]],
    [sid('icpc-1-nl'), 'P15.01', [SUBSTANCE]],
    ['urn:oid:2.16.840.1.113883.2.4.4.31.1', 'W78', [REPRODUCTIVE]],
    // Self-harm in ICD-10, and a cancer of the breast here.
    [sid('icpc-2'), 'X76', []],
    [sid('icpc-2'), 'P17', []],
    [ATC, 'J05AF06', [SEXUAL]],
    [ATC, 'J05AF10', [SEXUAL]],
    [ATC, 'J05AH02', []],
    [ATC, 'N06DA02', [MENTAL]],
    [ATC, 'N06DX02', []],
    [ATC, 'N05CD08', []],
    ['urn:oid:1.2.276.0.76.5.498', 'N06AB06', [MENTAL]],
    [german('ops'), '5-740.0', [REPRODUCTIVE]],
    [german('ops'), '8-548.1', [SEXUAL]],
    [german('ops'), '8-542', []],
    ['http://www.cms.gov/Medicare/Coding/ICD10', 'HZ2ZZZZ', [SUBSTANCE]],
    ['https://dmd.nhs.uk', '35489007', [MENTAL]],
    ['http://www.genenames.org/geneId', 'HGNC:1100', ['genetic']],
    ['http://omim.org', '143100', ['genetic']],
    [sid('icd-10'), 'E83.1', ['genetic']],
    [sid('icd-10-cm'), 'Z71.83', ['genetic']],
    [sid('icd-9-cm'), '759.89', ['genetic']],
    // Intoxication of undetermined intent, and an accidental one.
    [sid('icd-10'), 'Y11', [MENTAL]],
    [sid('icd-10'), 'X40', []],
    [sid('icd-10-cm'), 'Z63.72', [SUBSTANCE]],
    [ATC, 'B02BD16', ['genetic']],
    // Factor VIIa, which also stops a bleeding after surgery.
    [ATC, 'B02BD08', []],
    [undefined, 'P76', [MENTAL]],
    [undefined, '295.30', [MENTAL]],
    [undefined, 'N07BC02', [SUBSTANCE]],
  ])('%s %s gives %j', (system, code, expected) => {
    expect(labelsOf({ code: { coding: [{ system, code }] } })).toEqual(expected);
  });
});

describe('text', () => {
  it.each([
    ['Najaarsdepressie', MENTAL],
    ['Gegeneraliseerde angststoornis', MENTAL],
    ['Somatisierungsstoerung', MENTAL],
    ['Z. n. Tablettensuizidversuch', MENTAL],
    ['Intentional mefenamic acid poisoning', MENTAL],
    ['Cipralex 10 mg', MENTAL],
    ['ICPC: P76', MENTAL],
    ['Coded T39.1X2A', MENTAL],
    ['Alzheimerdemenz', MENTAL],
    ['Donepezil 5 mg', MENTAL],
    ['Chronische hepatitis B', SEXUAL],
    ['Sofosbuvir', SEXUAL],
    ['Störungen des Kupferstoffwechsels', 'genetic'],
    ['Cocaïneverslaving', SUBSTANCE],
    ['C2-Abusus', SUBSTANCE],
    ['Nimmt Drogen', SUBSTANCE],
    ['Tweelingzwangerschap', REPRODUCTIVE],
    ['Risikoschwangerschaft, 12. SSW', REPRODUCTIVE],
    ['Microgynon 30', REPRODUCTIVE],
    ['Soa-test', SEXUAL],
    ['History of STD', SEXUAL],
    ['2 STD tests', SEXUAL],
    ['Häusliche Gewalt', SEXUAL],
    ['Erfelijke borstkanker', 'genetic'],
    ['Keimbahnmutation', 'genetic'],
    ['Bipolaire stoornis', MENTAL],
    ['Verwezen naar kinderpsychiater', MENTAL],
    ['Escitalopramoxalat', MENTAL],
    ['Picking own skin', MENTAL],
    ['Intentional non-steroidal anti-inflammatory agent poisoning', MENTAL],
    ['Opioid-induced sleep disorder', SUBSTANCE],
    ['Intoxication caused by stimulant', SUBSTANCE],
    ['Seen by community drug team', SUBSTANCE],
    ['Referral to alcohol liaison nurse', SUBSTANCE],
    ['Opiat-Abhängigkeit', SUBSTANCE],
    ['Tilidinmissbrauch', SUBSTANCE],
    ['Misuse of pentazocine', SUBSTANCE],
    ['Mental & behav dis due to use opioids', SUBSTANCE],
    ['Thanatophore Dysplasie', 'genetic'],
    ['G2P1', REPRODUCTIVE],
    ['Vertex presentation', REPRODUCTIVE],
    ['Clomifeen', REPRODUCTIVE],
    ['Dolutegravirnatrium', SEXUAL],
    ['Transseksualiteit', SEXUAL],
    ['Pyruvate kinase deficiency', 'genetic'],
    ['Disorder of galactose metabolism', 'genetic'],
    ["McArdle's disease", 'genetic'],
    ['Ziekte van Rendu-Osler-Weber', 'genetic'],
    ['Prolidase deficiency', 'genetic'],
    ['Biotinidasemangel', 'genetic'],
    ['Factor XIII deficiency', 'genetic'],
    ['Mevalonic aciduria', 'genetic'],
    ['Acrofacial dysostosis', 'genetic'],
    ['Syndroom van Muenke', 'genetic'],
    ['Found c.68_69delAG', 'genetic'],
    ['p.(Arg117His)', 'genetic'],
    ['Oxycodone [Presence] in Urine', SUBSTANCE],
    ['Norfentanyl [Mass/volume] in Hair', SUBSTANCE],
    ['Nachweis von Opiaten im Blut', SUBSTANCE],
    ['Accidental fentanyl poisoning', SUBSTANCE],
    ['Poisoning caused by codeine', SUBSTANCE],
    ['Labile personality', MENTAL],
    ['Destructive behaviour', MENTAL],
    ['Hydromorphone | Saliva', SUBSTANCE],
    ['Molested as a child', SEXUAL],
  ])('"%s" is %s', (text, category) => expect(ofText(text)).toEqual([category]));

  it.each([
    '1 Tablette alle 12 Std.',
    'ALLE 8 STD',
    'Nach mehreren Std. gebessert',
    'Zytostatische Chemotherapie, Immuntherapie und antiretrovirale Therapie',
    'Atemdepression nach Narkose',
    'ST-depressie in V5',
    'Nikotinabusus',
    'Wurde untersucht und sucht einen Hausarzt',
    'Somatische Funktionsstörung',
    'Geburtsdatum unbekannt',
    'Wond laten drogen',
    'Spiraal-CT van de thorax',
    'Photophobia',
    'Intentional weight loss',
    'Bowel prep',
    'Seen by Dr Yasmin Fabry',
    'Seen by Dr Leigh Bloom',
    'Opioid-induced constipation',
    'Drug-induced lupus',
    'Steroid-dependent asthma',
    'Abstain from alcohol for 48 hours',
    'Medicatie afhankelijk van het gewicht',
    'Home delivery of oxygen',
    'Spinal cord compression',
    'Streptococcus agalactiae',
    'Lactase deficiency',
    'Ziekte van Pfeiffer',
    'Bipolaire coagulatie',
    'Angioneurotisch oedeem',
    'Magenverstimmung',
    'Misuse of inhaler',
    'Base deficiency',
    'Acquired factor VIII deficiency',
    'Intrinsic factor deficiency',
    'Kimmelstiel-Wilson disease',
    'Allergy to codeine, confirmed',
    'Oxycodone 5 mg',
    'Whole body image, bone scan',
    'Phenobarbital [Mass/volume] in Serum',
    'Molestias abdominales',
    'Jaundice, not of newborn',
    'Diclofenac sodium 50mg gastro-resistant / Misoprostol 200microgram',
    'Hepatitis B vaccination',
    'See p.12 and c.30 minutes later',
    'ECG: S-T depression',
    'Baby aspirin',
    'Slightly anxious',
    'Lesion of 45 x 30 mm',
  ])('"%s" is ordinary', (text) => expect(ofText(text)).toEqual([]));

  it.each([
    ['Hepatitis B', SEXUAL],
    ['M. Huntington', 'genetic'],
  ])('takes "%s" for a disease only in a diagnosis', (text, category) => {
    expect(ofText(text)).toEqual([category]);
    expect(labelsOf({ code: { text: 'Cough' }, note: [{ text }] })).toEqual([]);
  });

  it('leaves the vaccine and the test for hepatitis B ordinary', () => {
    const labels = labelsOfRecord([
      { resourceType: 'Immunization', id: 'shot', vaccineCode: { text: 'Hep B, adult' } },
      { resourceType: 'Observation', id: 'test', code: { text: 'Hepatitis B surface antibody' } },
    ]);
    expect(labels).toEqual({ shot: [], test: [] });
  });

  it('takes a brand that is also a name for a drug only in a medication', () => {
    const code = { text: 'Yasmin' };
    const labels = labelsOfRecord([
      { resourceType: 'MedicationRequest', id: 'rx', medicationCodeableConcept: code },
      { resourceType: 'Claim', id: 'bill', contained: [{ resourceType: 'Medication', code }] },
    ]);
    expect(labels).toEqual({ rx: [REPRODUCTIVE], bill: [REPRODUCTIVE] });
    expect(labelsOf({ subject: { display: 'Yasmin' } })).toEqual([]);
  });
});

describe("a newborn's illness", () => {
  const born = (birthDate?: string) => ({ resourceType: 'Patient', id: 'p', birthDate });
  const jaundice = (recordedDate?: string) => ({
    resourceType: 'Condition',
    id: 'c',
    meta: { lastUpdated: '1995-01-01T00:00:00Z' },
    code: { text: 'Neonatal jaundice' },
    recordedDate,
  });

  it.each([
    ['in its own record', '2020-03-01', '2020-03-04', []],
    ["in its mother's", '1990-05-01', '2020-03-04', [REPRODUCTIVE]],
    ['without a date', '2020-03-01', undefined, [REPRODUCTIVE]],
    ['for a patient of unknown age', undefined, '2020-03-04', [REPRODUCTIVE]],
  ])('%s', (_, birthDate, date, expected) => {
    expect(labelsOfRecord([jaundice(date), born(birthDate)]).c).toEqual(expected);
  });
});

describe('a table of your own', () => {
  const tableOf = (own: object) => codeTableSchema.parse({ categories: { own } });

  it('means what it meant in release 0.1.0', () => {
    const table = tableOf({
      icd10: { 'C00-C97': 'Cancer', 'Z85.3': 'History' },
      atc: { L01: 'Antineoplastics' },
      terms: ['tumo*', 'self-exam* of breast*', '# of metastases'],
      exceptions: ['tumor necrosis'],
    });
    const ofCode = (system: string, code: string) => labelsOf({ code: { system, code } }, table);
    const found = [
      ofCode(sid('icd-10'), 'C97.1'),
      ofCode(sid('icd-10'), 'Z85.31'),
      ofCode(ATC, 'L01XA01'),
      ...['Tumour', 'self examination of breasts', 'of metastases'].map((t) => ofText(t, table)),
    ];
    expect(found).toEqual(Array(6).fill(['own']));
    expect([ofText('Pseudotumor', table), ofText('tumor necrosis', table)]).toEqual([[], []]);
  });

  it('labels every code of a system that it names', () => {
    const table = tableOf({ systems: ['urn:example:secret'] });
    const ofSystem = (system: string) => labelsOf({ code: { system, code: '17' } }, table);
    expect([ofSystem('urn:example:secret'), ofSystem('urn:example:other')]).toEqual([['own'], []]);
  });

  it('finds the end and the middle of a compound', () => {
    const table = tableOf({ terms: ['*krebs', '*geschwür*'] });
    const texts = ['Brustkrebs', 'Magengeschwueren', 'Krebsgang'];
    expect(texts.map((text) => ofText(text, table))).toEqual([['own'], ['own'], []]);
  });

  it.each([
    { icd9: { F32: 'wrong system' } },
    { icd9: { '299-295': 'backwards' } },
    { ops: { '5-75-5-72': 'backwards' } },
    { icpc: { P7: 'too short' } },
    { terms: ['* depression'] },
    { abbreviations: ['S.T.D'] },
  ])('is refused with %j', (own) => expect(() => tableOf(own)).toThrow());
});
