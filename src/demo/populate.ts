// The demo's consortium, filled through the API as its people would fill it.
import { PlacetClient, type BodyOf } from '../client/index.js';
import { account } from '../contract/core/caller.js';
import { serve } from '../http/serve.js';
import { found } from '../service/consortium/founding.js';
import { openOffice } from './office.js';
import { DEMO_MRN_SYSTEM, syntheticBundles } from './patients.js';
import type { Personas } from './personas.js';

export const PATIENTS = 24;
export const HOSPITAL = 'city-hospital';
const PRACTICE = 'riverside-practice';
const UNIVERSITY = 'university';
const SEED = 1;

const INSTITUTIONS = [
  { id: 'care-providers', parent: 'any', label: 'Care providers' },
  { id: HOSPITAL, parent: 'care-providers', label: 'City Hospital' },
  { id: PRACTICE, parent: 'care-providers', label: 'Riverside Practice' },
  { id: UNIVERSITY, parent: 'any', label: 'University' },
];

export const grantEnd = () => String(new Date().getFullYear() + 5);

/** Patients take these in turn. The first is the persona's. */
function attitudes(): BodyOf<'updateConsent'>[][] {
  const grant = { effect: 'grant', to: grantEnd() } as const;
  const care = { ...grant, role: 'care-staff', purpose: 'treatment' };
  const research = { ...grant, role: 'research-staff', purpose: 'research' };
  return [
    [care, { effect: 'block', dataType: 'mental-health' }],
    [care, research],
    [care, { effect: 'revoke', role: 'nurse' }],
    [care, { ...research, except: [{ dataType: 'sensitive' }] }],
    [
      { ...care, institution: HOSPITAL },
      { ...research, purpose: 'diabetes-research', dataType: 'results', dataFrom: '2022' },
    ],
    [],
  ];
}

const EMERGENCIES = {
  roles: ['doctor', 'paramedic'],
  dataTypes: ['identity', 'allergy', 'medication', 'condition'],
};

const heartStudy = (researcher: string): BodyOf<'proposeStudy'> => ({
  id: 'ageing-hearts',
  parent: 'disease-research',
  title: 'Ageing hearts',
  team: [researcher],
  text:
    'This made-up study follows blood pressure and cholesterol over the years, to learn who ' +
    'needs treatment early. Taking part changes nothing about your care.',
  parts: [
    { id: 'results', title: 'Measurements', dataTypes: ['lab-result', 'vital-signs'] },
    { id: 'medication', title: 'Treatment', dataTypes: ['medication'], optional: true },
  ],
  duo: ['DUO:0000007', 'DUO:0000046'],
  to: grantEnd(),
});

/** Founds the demo in a new data folder. */
export async function populate(data: string): Promise<Personas> {
  const members = [HOSPITAL, PRACTICE, UNIVERSITY];
  const charter = { institutions: members, hierarchies: { institution: INSTITUTIONS } };
  const { institutions } = await found({ data }, { ...charter, demo: true });
  const tokenOf = (institution: string) => institutions[institution]?.token ?? '';
  const serving = await serve({ data, port: 0 });
  const as = (token?: string) => new PlacetClient({ url: serving.url, token });
  const hospital = as(tokenOf(HOSPITAL));

  const persona = (name: string, token: string) => {
    return { name, token, account: account.parse(serving.node.bearerOf(token).caller) };
  };

  async function hire(institution: string, role: string, name: string) {
    const employer = as(tokenOf(institution));
    const { id, invitation } = await employer.enrolProcessor({ name });
    await employer.assignRole({ processor: id, role });
    return persona(name, (await as().redeemInvitation({ invitation })).token);
  }

  async function appoint(staff: string, duty: BodyOf<'setDuty'>['duty']) {
    const { invitation } = await hospital.issueInvitation({ staff, duty });
    return persona(staff, (await as().redeemInvitation({ invitation })).token);
  }

  async function signIn(index: number) {
    const identifier = { system: DEMO_MRN_SYSTEM, value: `P${String(index + 1).padStart(4, '0')}` };
    const { invitation } = await hospital.issueInvitation({ patient: identifier });
    const { token } = await as().redeemInvitation({ invitation });
    const all = attitudes();
    for (const rule of all[index % all.length] ?? []) await as(token).updateConsent(rule);
    return { ...persona((await as(token).whoAmI()).name, token), identifier };
  }

  try {
    await hospital.importRecords(
      Array.from(syntheticBundles(PATIENTS, SEED), (bundle, index) => ({
        name: `patient-${index + 1}.json`,
        open: () => [Buffer.from(JSON.stringify(bundle))],
      })),
    );
    await Promise.all(Array.from({ length: PATIENTS - 1 }, (_, index) => signIn(index + 1)));
    const personas = {
      patient: await signIn(0),
      doctor: await hire(HOSPITAL, 'doctor', 'Dr Imke Visser'),
      nurse: await hire(PRACTICE, 'nurse', 'Tomas Okafor'),
      researcher: await hire(UNIVERSITY, 'researcher', 'Dr Mei Lindqvist'),
      hospital: persona('City Hospital', tokenOf(HOSPITAL)),
      clerk: await appoint('Joris Kramer', 'clerk'),
      officer: await appoint('Amara Diallo', 'privacy-officer'),
    };
    await openOffice(hospital, as(personas.clerk.token));
    const university = as(tokenOf(UNIVERSITY));
    const study = heartStudy(personas.researcher.account.id);
    await hospital.approveProposal((await university.proposeStudy(study)).proposal);
    await hospital.approveProposal((await university.proposeEmergencyPolicy(EMERGENCIES)).id);
    return personas;
  } finally {
    await serving.close();
  }
}
