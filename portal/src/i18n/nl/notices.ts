import type { notices as english } from '../en/notices.js';
import type { Translation } from '../words.js';

export const notices: Translation<typeof english> = {
  'mail.title': 'E-mail',
  'mail.lead': 'In een e-mail staat alleen dat er nieuws is. Het nieuws leest u hier.',
  'mail.set': 'E-mail ontvangen',
  'mail.address': 'E-mailadres',
  'mail.digest': 'Hooguit één e-mail per dag, tenzij het dringend is',
  'mail.goesTo':
    '{digest, select, true {Als er nieuws is, gaat er dagelijks één e-mail naar {address}.} other {E-mail gaat naar {address}.}}',
  'webhook.title': 'Webhook',
  'webhook.lead':
    'Uw berichten kunnen naar een systeem van uw instelling worden gestuurd, ondertekend en zonder patiëntgegevens.',
  'webhook.set': 'Webhook instellen',
  'webhook.secret': 'Geheim voor de handtekening',
  'webhook.once': 'De ontvanger controleert hiermee elke aanroep. U ziet het alleen nu.',
  'notices.change': 'Wijzigen',
  'notices.stop': 'Niet meer versturen',
  'notices.stopText': 'Uw berichten blijven hier staan.',
  'notices.unavailable': 'Dit is hier niet ingericht.',
  'notices.failing': 'Versturen is mislukt. De volgende poging is op {moment}.',
  'entry.setMail': 'U stelde een e-mailadres in.',
  'entry.setWebhook': '{actor} stelde een webhook in.',
  'entry.stopSending': '{actor} stopte het versturen van nieuws.',
  'entry.remindOfExpiry': 'Wat u deelt {why}, eindigt na {day}.',
  'entry.noteOverdue':
    '{processor} is te laat met het verwijderen van {count, plural, one {# gegeven} other {# gegevens}}.',
  'problem.origin-not-allowed': 'Dat adres staat niet op de lijst van uw instelling.',
};
