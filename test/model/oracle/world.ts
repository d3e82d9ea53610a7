// What every history has in common. Nothing in this folder imports anything from src.

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
export const MIDNIGHT = Date.parse('2030-01-02T00:00Z');
/** So that a history can pass a birthday, and the end of a form's day. */
export const BEGINNING = MIDNIGHT - 2 * HOUR;
export const FAR = Date.parse('2039-01-01T00:00Z');

export const TREES = {
  role: { doctor: 'care-staff', nurse: 'care-staff', 'care-staff': 'any' },
  institution: { north: 'any', south: 'any' },
  purpose: { treatment: 'care', care: 'any', research: 'any', study: 'research' },
  dataType: {
    ...{ condition: 'clinical', medication: 'clinical', clinical: 'any' },
    ...{ genetic: 'sensitive', 'mental-health': 'sensitive', sensitive: 'any' },
  },
};

/** Of the two processors, who work at south. Only the first is on the study's team. */
export const ROLES = ['doctor', 'nurse'];
export const PARTS = { core: ['condition'], genes: ['genetic'], drugs: ['medication'] };
export const STUDY_TYPES = Object.values(PARTS).flat();
/** Of the desk's forms. Only the first must be ticked. */
export const FORM_PARTS = {
  core: { purpose: 'care', dataType: 'clinical' },
  genes: { purpose: 'care', dataType: 'genetic' },
  research: { purpose: 'research' },
};
export const EMERGENCY_HOURS = 2;

/** Dates of data are in hours. */
export const ASSETS = [
  { dataTypes: ['condition'] },
  { dataTypes: ['genetic'], dated: [-9, -8] },
  { dataTypes: ['condition', 'genetic'], dated: [-6, -3] },
  { dataTypes: ['medication'], dated: [-9, -8] },
  { dataTypes: ['mental-health'], ordinary: ['medication'] },
];

/** The last is not enrolled at first. */
export const PATIENTS = [
  { home: 'north', assets: [0, 1, 2, 3, 4] },
  { home: 'north', assets: [0, 4] },
  { home: 'east', assets: [0, 1] },
  { home: 'north', assets: [0, 3] },
];
export const DELEGATES = { mother: 'north', father: 'east', proxy: 'north' };

export const BIRTH_DATES = {
  child: '2025-01-01',
  turning12: '2018-01-02',
  teenager: '2015-01-01',
  turning18: '2012-01-02',
  adult: '1980-01-01',
};
export const birthday = (date, years) =>
  Date.parse(Number(date.slice(0, 4)) + years + date.slice(4));

/** Whether something holds. Where the promises leave room, the product may go either way. */
export const [NO, DOUBT, YES] = [0, 1, 2];
