export const leavers = {
  'standing.shutOut': 'Shut out',
  'shutOut.do': 'Shut out',
  'shutOut.ask': 'Shut out {name}?',
  'shutOut.done': '{name} is shut out.',
  'shutOut.letIn': 'Let in again',
  'shutOut.processor.signIns':
    'Their sign-ins, passkeys, tokens, open invitation and webhook end at once.',
  'shutOut.processor.roles': 'They lose every role, at other institutions too.',
  'shutOut.processor.deletions':
    'What they fetched must be deleted. You see that under “Leavers’ deletions”, and confirm it there.',
  'shutOut.processor.return': 'A new invitation lets them in again, without roles.',
  'shutOut.administrator.you':
    'This is you. You will be signed out, and cannot sign in again without a new invitation.',
  'shutOut.administrator.signIns': 'Their sign-ins, passkeys and tokens end at once.',
  'shutOut.administrator.invitations':
    'Open invitations to them end, and so do those that they issued, to patients too.',
  'shutOut.administrator.webhook':
    'The institution’s webhook stops, if they set it or it is not known who did.',
  'shutOut.administrator.shared':
    'The institution’s own token goes on working. If they know it, ask the operator for a new one.',
  'administrators.title': 'Administrators',
  'administrators.lead': 'Those who can act as your institution, or are invited to.',
  'administrators.you': 'You',
  'leavers.title': 'Leavers’ deletions',
  'leavers.lead':
    'What the people whom you have shut out must delete. See to it that every copy is gone, and confirm it. The patient sees that you did.',
  'leavers.row': '{name}: {records}',
  'leavers.statement': 'I have made sure that every copy of these records is deleted.',
  'entry.shutOutProcessor': '{actor} shut out {processor}.',
  'entry.processor.shutOutProcessor': '{actor} shut you out.',
  'entry.shutOutAdministrator': '{actor} shut out the administrator {invitee}.',
  'entry.confirmForLeaver':
    '{actor} confirmed the deletion of {count, plural, one {# record} other {# records}} that {processor} had fetched.',
};
