export const notices = {
  'mail.title': 'E-mail',
  'mail.lead': 'An e-mail says only that there is news. You read the news here.',
  'mail.set': 'Get e-mail',
  'mail.address': 'E-mail address',
  'mail.digest': 'One e-mail a day at most, unless it is urgent',
  'mail.goesTo':
    '{digest, select, true {A daily e-mail goes to {address} when there is news.} other {E-mail goes to {address}.}}',
  'webhook.title': 'Webhook',
  'webhook.lead':
    'Your messages can be posted to a system of your institution, signed and without patient data.',
  'webhook.set': 'Set a webhook',
  'webhook.secret': 'Signing secret',
  'webhook.once': 'The receiver checks each call with this. It is shown only now.',
  'notices.change': 'Change',
  'notices.stop': 'Stop sending',
  'notices.stopText': 'Your messages will still be here.',
  'notices.unavailable': 'This has not been set up here.',
  'notices.failing': 'Sending failed. The next attempt is on {moment}.',
  'entry.setMail': 'You set an e-mail address.',
  'entry.setWebhook': '{actor} set a webhook.',
  'entry.stopSending': '{actor} stopped the sending of news.',
  'entry.remindOfExpiry': 'What you share {why} ends after {day}.',
  'entry.noteOverdue':
    '{processor} is overdue with deleting {count, plural, one {# record} other {# records}}.',
  'problem.origin-not-allowed': 'That address is not on your institution’s list.',
};
