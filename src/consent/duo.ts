// The GA4GH Data Use Ontology (CC BY 4.0), by id.

export const DUO_PERMISSIONS = {
  'DUO:0000004': 'no restriction',
  'DUO:0000042': 'general research use',
  'DUO:0000006': 'health or medical or biomedical research',
  'DUO:0000007': 'disease specific research',
  'DUO:0000011': 'population origins or ancestry research only',
} as const;

/** The modifiers that allow a further use. */
const FURTHER_USES = {
  'DUO:0000029': 'return to database or resource',
  'DUO:0000043': 'clinical care use',
} as const;

const RESTRICTIONS = {
  'DUO:0000012': 'research specific restrictions',
  'DUO:0000015': 'no general methods research',
  'DUO:0000016': 'genetic studies only',
  'DUO:0000018': 'not for profit, non commercial use only',
  'DUO:0000019': 'publication required',
  'DUO:0000020': 'collaboration required',
  'DUO:0000021': 'ethics approval required',
  'DUO:0000022': 'geographical restriction',
  'DUO:0000024': 'publication moratorium',
  'DUO:0000025': 'time limit on use',
  'DUO:0000026': 'user specific restriction',
  'DUO:0000027': 'project specific restriction',
  'DUO:0000028': 'institution specific restriction',
  'DUO:0000044': 'population origins or ancestry research prohibited',
  'DUO:0000045': 'not for profit organisation use only',
  'DUO:0000046': 'non-commercial use only',
} as const;

export const DUO_TERMS = { ...DUO_PERMISSIONS, ...FURTHER_USES, ...RESTRICTIONS };
export type DuoTerm = keyof typeof DUO_TERMS;

/**
 * Whether some use could be allowed after that was not before. Another permission counts as such.
 */
export const widensUse = (before: readonly DuoTerm[], after: readonly DuoTerm[]) =>
  after.some((term) => !before.includes(term) && !(term in RESTRICTIONS)) ||
  before.some((term) => !after.includes(term) && !(term in FURTHER_USES));
