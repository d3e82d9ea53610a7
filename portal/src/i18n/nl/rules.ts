import type { rules as english } from '../en/rules.js';
import type { Translation } from '../words.js';

export const rules: Translation<typeof english> = {
  'phrase.role': '{leaf, select, true {mensen met de rol} other {mensen in de groep}} ‘{label}’',
  'phrase.institution':
    '{leaf, select, true {bij {label}} other {bij elke instelling onder ‘{label}’}}',
  'phrase.purpose': 'voor het doel ‘{label}’',
  'phrase.dataType': 'uw gegevens van de soort ‘{label}’',

  'scope.somePerson': 'Eén bepaalde persoon',
  'scope.personAs': '{name} (in de rol ‘{role}’)',
  'scope.anyRecords': 'uw gegevens',
  'scope.yourRecords': 'uw gegevens',
  'scope.record': 'het gegeven ‘{name}’',
  'scope.someRecord': 'één bepaald gegeven',
  'scope.recordOfType': '(als het van de soort ‘{type}’ is)',
  'scope.dated': 'met een datum {dates}',
  'scope.from': 'vanaf {day}',
  'scope.until': 'tot en met {day}',
  'scope.by': 'door {who}',

  'rule.grant': '{who} {where} {one, select, true {mag} other {mogen}} {what} inzien {why}{when}.',
  'rule.revoke':
    '{who} {where} {one, select, true {mag} other {mogen}} {what} niet meer inzien {why}{when}.',
  'rule.block':
    '{who} {where} {one, select, true {mag} other {mogen}} {what} niet inzien {why}{when}.',
  'rule.nobody': 'Niemand {where} mag {what} inzien {why}{when}.',
  'rule.includes': 'Daar horen ook {what} bij.',
  'rule.except': 'Dit geldt niet voor {what}.',
  'rule.exceptIf': 'Dit geldt niet voor {what} bij een verzoek {asked}.',
  'rule.exceptRequests': 'Dit geldt niet voor verzoeken {asked}.',
  'rule.overridden':
    'Niets hiervan geldt, omdat een andere keuze of een uitzondering het geheel uitsluit.',
  'rule.exceptUndated': 'Onder die uitzondering vallen ook gegevens zonder datum.',
  'rule.sensitiveToo': 'Gevoelige gegevens van deze soort houdt u hiermee ook tegen.',
  'rule.laterRecords': 'Het geldt ook voor gegevens die er later bij komen.',
  'rule.blockHolds': 'Dit gaat vóór alles wat u deelt, nu of later.',
  'rule.sharedAgain': 'U hebt dit daarna geheel of deels opnieuw gedeeld. De latere keuze telt.',
  'rule.sharedElsewhere':
    'Wat hier is uitgezonderd, deelt u mogelijk toch via een van uw andere keuzes.',
  'rule.limited': 'Wat u privé houdt, gaat hier vóór.',

  'status.scheduled': 'Begint later',
  'status.active': 'Geldig',
  'status.expired': 'Verlopen',
  'status.withdrawn': 'Ingetrokken',
  'status.lifted': 'Opgeheven',

  'receipt.download': 'Bewijs downloaden',
  'receipt.file': 'toestemmingsbewijs',
  'receipt.title': 'Bewijs van uw keuze',
  'receipt.wording': 'U ging akkoord met deze tekst:',
  'receipt.noWording': 'Bij deze keuze is geen tekst bewaard. Ze betekent:',
  'receipt.patient': 'Patiënt',
  'receipt.institution': 'Instelling',
  'receipt.agreedAt': 'Akkoord op',
  'receipt.status': 'Status',
  'receipt.endedAt': 'Beëindigd op',
  'receipt.reference': 'Kenmerk',
  'receipt.issuedAt': 'Bewijs gemaakt op',
};
