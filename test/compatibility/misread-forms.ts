// Forms that release 0.1.0 read wrongly, each for a patient of its own.
import { consent, deny, permit, purposes } from '../support/consents.js';
import { MRN } from '../support/party.js';

const OID = '2.16.840.1.113883.3.1937.777.24.5.3';
const policy = (type, number, start, end = '2090') => ({
  type,
  period: { start, end },
  code: [{ coding: [{ system: `urn:oid:${OID}`, code: `${OID}.${number}` }] }],
});
const research = { purpose: purposes('HRESCH'), period: { end: '2090' } };
const scope = {
  coding: [{ system: 'http://terminology.hl7.org/CodeSystem/consentscope', code: 'research' }],
};

const form = (who, id, dateTime, provision, more = {}) =>
  consent(provision, { id, dateTime, patient: { reference: `Patient/${who}` }, ...more });
const broad = (who, id, date, ...policies) => form(who, id, date, deny({}, ...policies), { scope });
const data = (start, end?) => [policy('permit', 6, start, end), policy('permit', 8, start)];
const revised = (day) => ({ meta: { lastUpdated: `2021-03-0${day}T10:00:00Z` } });

/** In the order in which they were entered. */
export const FORMS = {
  'same-day': [
    form('same-day', 'a1', '2021-03-01T09:15:00Z', permit(research)),
    form('same-day', 'a2', '2021-03-01', deny(research)),
  ],
  'of-age': [form('of-age', 'b1', '2015-03-01', permit(research))],
  'recorded-late': [
    broad('recorded-late', 'c1', '2019-01-01', ...data('2019-01-01', '2022-12-31')),
  ],
  biosamples: [
    broad('biosamples', 'd1', '2019-01-01', ...data('2019-01-01')),
    broad('biosamples', 'd2', '2023-01-01', policy('permit', 22, '2023-01-01')),
  ],
  'denied-year': [
    broad(
      'denied-year',
      'e1',
      '2019-01-01',
      ...data('2019-01-01'),
      policy('deny', 6, '2022-01-01', '2022-12-31'),
    ),
  ],
  'in-error': [
    form('in-error', 'f1', '2020-01-01', permit(research)),
    form('in-error', 'f2', '2021-01-01', deny(research)),
    form('in-error', 'f2', '2021-01-01', deny(research), { status: 'entered-in-error' }),
  ],
  'not-hers': [form('not-hers', 'g1', '2021-01-01', permit(research), revised(1))],
  signer: [form('signer', 'g1', '2021-01-01', permit(research), revised(2))],
  'own-number': [
    form('own-number', 'h1', '2020-01-01', permit(research)),
    form('own-number', 'h2', '2021-01-01', permit(research), { status: 'inactive' }),
  ],
  right: [form('right', 'i1', '2020-01-01', permit(research))],
};

/** Each has one diagnosis of 2022, whose code is her place in that list. */
export const RECORDS = Object.keys(FORMS).flatMap((id, at) => [
  {
    resourceType: 'Patient',
    id,
    identifier: [{ system: MRN, value: id }],
    name: [{ family: 'Holm' }],
    birthDate: id === 'of-age' ? '2005-06-01' : '1970-06-01',
  },
  {
    resourceType: 'Condition',
    id,
    subject: { reference: `Patient/${id}` },
    code: { coding: [{ system: 'urn:example:cases', code: String(at) }] },
    onsetDateTime: '2022-06-01',
    recordedDate: id === 'recorded-late' ? '2025-06-01' : '2022-06-02',
  },
]);

export const enter = (north, document) =>
  north.post('/imports/consents', {
    source: 'ehr',
    files: [{ name: 'form.json', content: btoa(JSON.stringify(document)) }],
  });

/** The names of those who are in a cohort now. */
export async function cohortOf(researcher) {
  const terms = { purpose: 'cancer-research', dataType: 'condition', to: undefined };
  const lines = await researcher.download(await researcher.cohort(terms));
  return lines.map(({ code }) => Object.keys(FORMS)[code.coding[0].code]).sort();
}
