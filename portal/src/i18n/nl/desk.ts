import type { desk as english } from '../en/desk.js';
import type { Translation } from '../words.js';

export const desk: Translation<typeof english> = {
  'search.label': 'Naam, nummer of geboortedatum',
  'search.hint': 'In elke volgorde. Vier letters vinden een langere naam.',
  'search.submit': 'Zoeken',
  'search.found':
    '{count, plural, =0 {Niemand gevonden.} one {# patiënt gevonden.} other {# patiënten gevonden.}}',
  'search.more':
    'Er kunnen er meer passen dan de {count} getoonde. Voeg een naam of de geboortedatum toe.',
  'search.open': 'Openen',
  'search.again': 'Opnieuw zoeken',
  'person.title': 'Patiënt',
  'person.lead': 'De patiënt kan zien dat dit is geopend.',
  'person.gone': 'Dit dossier is er niet meer',
  'person.goneText': 'Het is misschien met een ander samengevoegd, of gewist.',
  'person.bornOn': 'Geboren op {day}',
  'person.birthUnknown': 'Geboortedatum onbekend',
  'person.unknown': 'Onbekend',
  'person.noNumber': 'Heeft een patiëntnummer nodig om te worden geopend',
  'person.deceased': 'Overleden',
  'person.account': 'Account',
  'person.account.active': 'Kan inloggen',
  'person.account.invited': 'Uitgenodigd, nog niet ingelogd',
  'person.account.none': 'Geen account',
  'person.delegates': 'Vertegenwoordigers',
  'person.delegate':
    '{name}, {kind, select, proxy {gemachtigde} other {wettelijk vertegenwoordiger}} tot en met {day}',
  'person.elsewhere': 'Iemand die elders is ingeschreven',
  'person.reads': 'Wie keek mee',
  'desk.reason': 'Reden',

  'take.tablet': 'Op dit scherm ondertekenen',
  'take.paper': 'Van papier invoeren',
  'take.readAndSign': 'Lezen en ondertekenen',
  'take.thanks': 'Dank u wel',
  'take.handBack': 'Geef dit scherm terug. De balie kan u een kopie geven.',
  'signer.other': 'Iemand anders tekent namens de patiënt',
  'signer.name': 'Naam van wie tekent',
  'signer.relation': 'Relatie tot de patiënt',
  'signer.untilHint':
    '{needsEnd, select, true {Nodig, omdat de leeftijd van de patiënt onbekend is.} other {Niet verplicht.}}',
  'paper.day': 'Datum op het formulier',
  'paper.versionHint': 'Die staat onderaan elke pagina.',
  'paper.ticks': 'Wat erop is aangekruist',
  'paper.noTicks':
    'Er is niets aangekruist, dus hiermee wordt alles {kind, select, withdrawal {ingetrokken} other {geweigerd}}.',
  'paper.lacks': 'Zonder ‘{part}’ telt dit als nee tegen alles.',
  'paper.scan': 'Scan kiezen',
  'paper.newScan': 'Scan vervangen',
  'paper.scanHint': 'Een pdf, png of jpeg van hoogstens {size, number} MB.',
  'paper.scanMissing': 'Bij een papieren formulier hoort de scan.',
  'paper.submit': 'Formulier invoeren',
  'paper.done': 'Het formulier is ingevoerd.',

  'stop.do': 'Al het delen stoppen',
  'stop.text':
    'Alleen op verzoek van de patiënt. Niemand krijgt de gegevens nog, ook niet in nood, en wie ze heeft opgehaald moet ze verwijderen.',
  'stop.done': 'Al het delen is gestopt.',
  'stop.title': 'De balie heeft al het delen gestopt',
  'stop.since':
    'Sinds {moment}. Tot dat is opgeheven, staat geen formulier iets toe, en heet een toestemming ingetrokken.',
  'resume.do': 'Stop opheffen',
  'resume.text':
    'Alleen op verzoek van de patiënt. De keuzes van de patiënt tellen weer, en de patiënt krijgt uw naam en reden te horen.',
  'resume.done': 'De stop is opgeheven.',
  'print.do': 'Afdrukken voor de patiënt',
  'print.text': 'Alleen om aan de patiënt te geven, die uw naam en reden te horen krijgt.',
  'print.what': 'Wat u afdrukt',
  'print.overview': 'Overzicht',
  'print.overview.has': 'Keuzes, vertegenwoordigers en ondertekende formulieren',
  'print.trail': 'Logboek',
  'print.trail.has': 'Wie meekeek, en al het andere dat is gedaan. De regels zijn in het Engels.',
  'print.file': 'Hele dossier',
  'print.file.has': 'Beide, met alle medische gegevens',
  'print.submit': 'Pdf maken',
  'print.done': 'De pdf staat bij uw downloads. Verwijder hem na het afdrukken.',

  'checks.title': 'Te controleren',
  'checks.lead': 'Ondertekende formulieren die wachten op een tweede persoon, of op herstel.',
  'checks.none': 'Er wacht geen formulier',
  'signed.one': 'Ondertekend formulier',
  'signed.patient': 'Naar de patiënt',
  'check.notYours': 'Een collega moet dit goedkeuren, onder eigen naam.',
  'check.pass': 'Formulier goedkeuren',
  'check.pass.text':
    'U hebt de patiënt, de kruisjes, de datum en de handtekening vergeleken met wat is ondertekend. Het telt vanaf nu volledig.',
  'check.pass.done': 'Uw controle is vastgelegd.',
  'check.passInvalidation': 'Ongeldigheid bevestigen',
  'check.passInvalidation.text':
    'Ook wat het weigert telt dan niet meer, dus er kan meer worden gedeeld.',
  'check.fault': 'Fout noteren',
  'check.fault.text':
    'Tot het is hersteld staat het niets toe, en wie erop steunde moet verwijderen. Wat het weigert, blijft gelden.',
  'check.fault.done': 'De fout is genoteerd.',
  'check.correct': 'Corrigeren',
  'check.correct.text':
    'Voer het in zoals het op het papier staat. De geschiedenis bewaart wat er stond.',
  'check.correct.submit': 'Correctie opslaan',
  'check.correct.done': 'Het formulier is gecorrigeerd.',
  'check.invalidate': 'Ongeldig verklaren',
  'check.invalidate.text':
    'Voor een formulier dat niet ingevoerd had mogen worden. Het staat vanaf nu niets toe. Ook wat het weigert vervalt, na controle als het formulier die vraagt, tenzij het een twijfelgeval is.',
  'check.invalidate.done': 'Het formulier is ongeldig.',
  'check.restore': 'Weer geldig maken',
  'check.restore.text': 'Het telt weer zoals het is ingevoerd, zo nodig na controle.',
  'check.restore.done': 'De ongeldigverklaring is teruggedraaid.',

  'duty.question': 'Taak',
  'duty.clerk': 'Baliemedewerker',
  'duty.clerk.may': 'Schrijft patiënten in, neemt formulieren aan en controleert ze',
  'duty.privacy-officer': 'Privacyfunctionaris',
  'duty.privacy-officer.may':
    'Ziet wie wat inzag, controleert formulieren, drukt af voor patiënten en beoordeelt noodtoegang',
  'duty.full': 'Volledig beheerder',
  'duty.full.may': 'Kan alles wat u kunt',
  'duty.change': 'Taak wijzigen',
  'duty.of': 'De taak van {name}',
  'duty.changed': '{name} is nu: {duty}.',
  'duty.narrowed':
    '{isMe, select, true {Dit bent u zelf, en u kunt het niet zelf terugdraaien. } other {}}Openstaande uitnodigingen van deze persoon vervallen, net als een webhook die deze persoon heeft ingesteld.',
};
