// Where FHIR R4 resources keep what a reader wants to know. A path that ends in `*` is a choice of
// types, such as `value[x]`.

export const TITLES = [
  'title',
  'code',
  'vaccineCode',
  'medication*',
  'description',
  'deviceName.name',
  'type',
  'name',
  'category',
  'procedureCode',
  'serviceType',
];

/** What a resource that is referred to goes by: the first of these that it has. */
export const NAMES = [
  'name',
  'deviceName.name',
  'practitioner',
  'organization',
  'code',
  'ingredient.itemCodeableConcept',
  'ingredient.itemReference',
  'type',
];

export const DATES = [
  'effective*',
  'onset*',
  'occurrence*',
  'performed*',
  'period',
  'context.period',
  'billablePeriod',
  'authoredOn',
  'recordedDate',
  'started',
  'start',
  'date',
  'issued',
  'created',
];

/** In the order in which they are shown, by the name that the catalogues have for each. */
export const FACTS = {
  normalRange: ['referenceRange'],
  interpretation: ['interpretation'],
  conclusion: ['conclusion', 'conclusionCode'],
  status: ['clinicalStatus', 'status', 'lifecycleStatus'],
  verification: ['verificationStatus'],
  when: ['effective*', 'occurrence*', 'performed*', 'period', 'billablePeriod', 'started', 'start'],
  began: ['onset*'],
  ended: ['abatement*'],
  recorded: ['recordedDate', 'authoredOn', 'date', 'created'],
  reason: ['reasonCode', 'reasonReference'],
  dosage: ['dosageInstruction', 'dosage'],
  reaction: ['reaction.manifestation'],
  severity: ['severity', 'criticality', 'reaction.severity'],
  bodySite: ['bodySite'],
  relative: ['relationship'],
  condition: ['condition.code'],
  activity: ['activity.detail.code', 'item.productOrService', 'result'],
  amount: ['total', 'total.amount'],
  by: ['performer', 'performer.actor', 'requester', 'author', 'participant.individual'],
  place: ['serviceProvider', 'location', 'location.location', 'custodian'],
  born: ['birthDate'],
  gender: ['gender'],
  address: ['address'],
  contact: ['telecom'],
  note: ['note'],
} as const;

/** Statuses under which a title alone would mislead: it did not happen, or is not so. */
export const WITHDRAWN = ['entered-in-error', 'refuted', 'not-done', 'not-taken', 'cancelled'];
export const PAST = ['resolved', 'inactive', 'stopped', 'remission'];
