export const staff = {
  'terms.capacity': 'In your role as',
  'terms.noRole': 'You have no role yet',
  'terms.noRoleText': 'Ask your institution to give you one.',
  'find.title': 'Find a patient',
  'find.lead': 'The patient sees that you asked, and for what purpose.',
  'find.open': 'Open the records',
  'find.opened': '{patient}, opened {why}.',
  'find.close': 'Close the records',
  'find.partial':
    'These are the records that the patient shares with you for this purpose. There may be others.',
  'find.none': 'No records for you',
  'find.noneText':
    'The number may be unknown, there may be no consent for this purpose, or there may be no records. Placet does not say which.',
  'find.gaps':
    '{count, plural, one {# record} other {# records}} could not be delivered just now. The list is incomplete.',
  'find.companionGaps':
    'Some names or attachments that these records refer to could not be delivered just now.',
  'find.ended': 'Your access has changed',
  'find.endedText': 'You may no longer keep some or all of these records. See “To delete”.',
  'note.add': 'Add a record',
  'note.title': 'Title',
  'note.date': 'Date',
  'note.text': 'Text',
  'note.hint': 'The patient can read this.',
  'note.save': 'Save the record',
  'note.added': 'The record was added. You see it only if the patient shares it with you.',

  'cohorts.title': 'Cohorts',
  'cohorts.lead': 'The records of all patients who consent to your purpose, under pseudonyms.',
  'cohorts.new': 'New cohort',
  'cohorts.until': 'Needed until (optional)',
  'cohorts.untilHint': 'Only patients whose consent lasts that long are included.',
  'cohorts.request': 'Request the cohort',
  'cohorts.requested': 'The cohort was requested.',
  'cohorts.yours': 'Your cohorts',
  'cohorts.none': 'You have not requested any',
  'cohort.id': 'Reference {id}',
  'cohort.running':
    '{count, plural, =0 {Asking each patient’s consent} other {Asking each patient’s consent: at least # so far}}',
  'cohort.patients': '{count, plural, =0 {No patients} one {# patient} other {# patients}}',
  'cohort.download': 'Download (NDJSON)',

  'obligations.title': 'To delete',
  'obligations.lead':
    'You may no longer keep these. Delete every copy, and then confirm it. The patient sees whether you did.',
  'obligations.patient': '{count, plural, one {# record} other {# records}} of patient {number}',
  'obligations.pseudonym':
    '{count, plural, one {# record} other {# records}} of pseudonym {pseudonym}',
  'obligations.erased':
    '{count, plural, one {# record} other {# records}} of a patient who was erased',
  'obligations.which': 'Which records',
  'obligations.fromAccess': 'A record from access {access}',
  'obligations.confirm': 'Confirm the deletion',
  'obligations.statement': 'I have deleted every copy of these records.',
  'obligations.submit': 'Confirm',
  'obligations.done': 'The deletion is confirmed.',
};
