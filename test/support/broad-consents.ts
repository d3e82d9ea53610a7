// Forms of the MII's broad consent, and a hospital that takes in forms of any kind.
import { bundle } from './fhir-records.js';
import { consent, deny, permit, purposes } from './consents.js';
import { result, Source, valuesFor } from './source.js';

export const MII = '2.16.840.1.113883.3.1937.777.24';
export const GICS = 'https://ths-greifswald.de/fhir/CodeSystem/gics/Policy';

export const coding = (number) => ({ system: `urn:oid:${MII}.5.3`, code: `${MII}.5.3.${number}` });

/** @param code a policy's number, or the codings of one concept */
export const policy = (type, code, start = '2021-01-01', end = '2060-12-31') => ({
  type,
  period: { start, end },
  code: [{ coding: typeof code === 'number' ? [coding(code)] : code }],
});

/** Collection from 2021 to 2023, and use until 2060. */
export const [COLLECT, USE] = [policy('permit', 6, '2021', '2023'), policy('permit', 8)];

export const RESEARCH = {
  scope: {
    coding: [{ system: 'http://terminology.hl7.org/CodeSystem/consentscope', code: 'research' }],
  },
};

export const broad = (policies, more = {}) =>
  consent(deny({ period: { start: '2021', end: '2060' } }, ...policies), {
    ...RESEARCH,
    dateTime: '2021-01-01',
    ...more,
  });

export const CARE = { purpose: purposes('TREAT'), period: { end: '2099' } };

/** North's own system, with a doctor of south. Each patient has one result, whose value is 1. */
export async function hospital({ north, south }) {
  const ehr = new Source(north);
  const doctor = await south.enrolProcessor();
  const form = (who, id, provision, more = {}) =>
    consent(provision, { id, patient: { reference: `Patient/${who.id}` }, ...more });
  return {
    ehr,
    doctor,
    async admit(more?) {
      const who = ehr.patient(more);
      await ehr.send(who, result(`of-${who.id}`, who, 1));
      return who;
    },
    yes: (who, id = 'yes', more?) => form(who, id, permit(CARE), more),
    no: (who, id = 'no', more?) => form(who, id, deny(CARE), { dateTime: '2021-01-01', ...more }),
    enter(document, options = {}) {
      const content = Buffer.from(JSON.stringify(document)).toString('base64');
      const files = [{ name: 'file', content }];
      return north.post('/imports/consents', { files, source: ehr.name, ...options });
    },
    /** A records import that applies its Consents. */
    apply: async (entries, query = '') =>
      (await north.post(`/imports?source=${ehr.name}&consents=apply${query}`, bundle(...entries)))
        .consents,
    isShared: async (who) => (await valuesFor(doctor, who)).length > 0,
    async merge(from, into) {
      const { id } = await north.post('/merges', { from: from.number, into: into.number });
      return () => north.delete(`/merges/${id}`);
    },
    erase: async (who) =>
      (await north.invitePatient(who.number)).post('/erasure', { confirm: true }),
  };
}

export const warningsIn = ({ documents }) =>
  documents.flatMap(({ warnings }) => warnings.map(({ code }) => code));
