export const identity = {
  'review.title': 'Review list',
  'review.lead':
    'It is not certain whose these records are. Nobody gets what waits here until you have answered.',
  'review.none':
    '{state, select, open {Nothing waits for your answer} other {No answers to take back}}',
  'review.answered': 'Answered',
  'review.source': 'From {source}',
  'review.since': 'Since {day}',
  'review.waiting':
    '{count, plural, =0 {Its records come with the next import} one {# record waits} other {# records wait}}',
  'review.answeredOn': 'Answered {day}',
  'review.incoming': 'In the import',
  'review.known': 'Enrolled',
  'review.patient': 'Patient {number}',
  'review.elsewhere': 'Another institution’s patient, of whom nothing is shown.',
  'review.born': 'Date of birth',
  'review.unknown': 'Not known',
  'review.own': 'Added by the patient',
  'review.names': 'names {subject}',
  'review.added': 'added {day}',
  'review.forWhich': 'For which records?',
  'review.more': '{count, number} more will be shown once these are answered.',
  'review.giveNumber': 'Give this person a number of their own',
  'review.numberHint':
    'Needed if every number in the import is someone else’s. Give a new one, or the one under which this person is already enrolled with you.',
  'review.submit': 'Give this answer',
  'review.done': 'Your answer is saved.',
  'review.toCheck': 'Answered, with something to check',
  'review.reopen': 'Take the answer back',
  'review.reopenText':
    'The question is open again. What was filed stays where it is, and can be shared, until the next import that has this person. To take a record out now, retract it under Corrections.',
  'review.reopened': 'The question is open again.',
  'conflict.birth-date': 'The same number, but another date of birth',
  'conflict.name': 'The same number, but another name, or perhaps a twin',
  'conflict.other-number': 'One number is the same, but another is not',
  'conflict.several': 'The numbers belong to several patients',
  'conflict.renumbered': 'Someone who was sent before, now with other numbers only',
  'conflict.retired': 'A number that has been retired',
  'conflict.reformatted': 'A number that a spreadsheet seems to have changed',
  'conflict.same-id': 'Records whose ids also came for another patient',
  'conflict.misfiled': 'Records that may have been filed with the wrong patient',
  'conflict.unmerged': 'Records added or changed during a merge that was undone',
  'answer.same-person': 'Same person',
  'answer.another-person': 'Another person',
  'answer.discard': 'Discard',
  'answer.of': 'Of patient {number}',
  'outcome.patient.same-person':
    'The records are filed with {several, select, true {patient 1, and a merge with the others is proposed} other {the enrolled patient}}. That patient can see them, and decides who else does. Later imports do the same.',
  'outcome.patient.another-person':
    'The person in the import is enrolled separately, and gets these records. Later imports do the same.',
  'outcome.patient.discard':
    'The person in the import and these records are dropped, now and in later imports.',
  'outcome.given':
    'The records go to patient {number}, who can see them and decides who else does. This answer cannot be taken back, but you can retract a record that you sent.',
  'outcome.records.another-person':
    'The records are retracted from patient 1 as someone else’s, and their content is destroyed. This gives them to nobody else.',
  'outcome.records.discard': 'The records are retracted, and their content is destroyed.',

  'merge.bySource': 'Proposed by an import',
  'merge.linked': 'Until this is settled, what either record refuses holds for both.',
  'merge.dropLinkText':
    'These are two people. Each record follows only its own choices again, and no import proposes this merge again.',
  'merge.hidden': '(another institution’s patient, or erased)',
  'merge.made': 'Merges that were made',
  'merge.madeOn': 'Merged {day}',
  'merge.undo': 'Undo the merge',
  'merge.undoText':
    'Each gets back their own sign-ins, records and choices. Of what came since, records go to the review list, refusals hold for both, and grants and sign-ins end. Whoever fetched records across the two must delete them.',
  'merge.undone': 'The merge is undone',
  'merge.left':
    '{count, plural, =0 {Nothing is left for you to do.} other {This could not simply be put back:}}',

  'numbering.title': 'Numbering systems',
  'numbering.lead':
    'These hold for all members. HL7’s own pairs of an OID and a URL are known already.',
  'numbering.aliases': 'Spellings of one system',
  'numbering.aliasesHint':
    'One system to a line, with | between its spellings. An equal number in any of them leads to the same patient.',
  'numbering.shared': 'Numbers that people share',
  'numbering.sharedHint':
    'One system to a line, such as that of insurance policies. Its numbers identify nobody.',
  'numbering.propose': 'Propose a change',
  'numbering.replaces': 'What you leave here replaces the whole setting.',
  'numbering.lost': 'This takes out what is in force now: {lost}',
  'numbering.proposed': 'The change was proposed.',
  'numbering.adopted': 'The change is in force.',

  'report.outdated': 'Unchanged: older than what is known',
  'report.erased': 'Of no patient: erased',
  'report.discarded': 'Of no patient: discarded',
  'report.heldBack': 'Rejected: held back for review',
  'report.deletions': 'Deletions read',
  'report.retracted': 'Records retracted',
  'report.setAside': 'Records set aside',
  'report.mergesProposed': 'Merges proposed',
  'report.waiting': '{count, plural, one {# record waits} other {# records wait}} for your review.',
  'report.merges': '{count, plural, one {# merge waits} other {# merges wait}} for approval.',
  'report.notes': 'To check',

  'deletion.unmerged': 'A merge of two people’s records was undone',
  'entry.patient.linkPatients':
    '{actor} has a second record that may be yours. Until that is settled, the refusals of both records hold for both.',
  'entry.linkPatients': '{actor} reported that two records may be one person’s.',
  'entry.unlinkPatients':
    '{actor} found that the second record is not yours. Its refusals no longer hold for you.',
  'entry.patient.undoMerge':
    '{actor} undid a merge of your record with someone else’s. What was newly shared since the merge has stopped. Please check what you share.',
  'entry.undoMerge': '{actor} undid a merge.',
  'entry.updateDetails': '{actor} updated your name or other details.',
  'entry.institution.erasePatient':
    'A patient whose records you held was erased. Imports pass over that patient from now on.',
  'entry.patient.setAsideAssets':
    'Nobody gets {count, plural, one {# record} other {# records}} until it has been checked whose {count, plural, one {it is} other {they are}}.',
  'entry.setAsideAssets': '{actor} set records aside for review.',
  'entry.holdBack':
    '{count, plural, =0 {A patient in an import was} one {# record was} other {# records were}} put on the review list.',
  'entry.answerReview':
    '{actor} answered a review: {answer, select, same_person {same person} another_person {another person} other {discard}}.',
  'entry.reopenReview': '{actor} took back the answer to a review.',
  'entry.noteErasure':
    '{actor} noted {count, plural, one {# number} other {# numbers}} of someone who was erased.',
  'entry.proposeNumbering': '{actor} proposed a change to the numbering systems.',
};
