import type { corrections as english } from '../en/corrections.js';
import type { Translation } from '../words.js';

export const corrections: Translation<typeof english> = {
  'corrections.title': 'Correcties',
  'corrections.lead': 'Hier vragen patiënten u een gegeven dat u bewaart te corrigeren.',
  'corrections.none': 'Er wacht geen verzoek op uw antwoord',
  'corrections.yours': 'Correcties waar u om vroeg',
  'corrections.closed': 'Afgeronde verzoeken',
  'correction.open': 'Wacht op antwoord',
  'correction.corrected': 'Gecorrigeerd',
  'correction.declined': 'Afgewezen',
  'correction.retracted': 'Gegeven ingetrokken',
  'correction.dropped': 'Teruggenomen',
  'correction.askedOn': 'Gevraagd op {day}',
  'correction.byDelegate': 'Door een vertegenwoordiger',
  'correction.changed': 'Er is sindsdien een nieuwe versie',
  'correction.note': 'Antwoord: {note}',
  'correction.elsewhere': 'Patiënt van een andere instelling',
  'correction.ask': 'Om correctie vragen',
  'correction.reason': 'Wat klopt er niet?',
  'correction.reasonHint': '{institution} leest dit en geeft u antwoord.',
  'correction.withhold': 'Dit gegeven intussen achterhouden',
  'correction.withholdText':
    'Houdt u het achter, dan krijgt geen zorgverlener of onderzoeker het hier, ook niet in nood, en moet wie het ophaalde het verwijderen. Dat eindigt met het antwoord, ook als dat nee is.',
  'correction.send': 'Verzoek versturen',
  'correction.sent': 'Uw verzoek ligt bij {institution}.',
  'correction.isWithheld':
    'Geen zorgverlener of onderzoeker krijgt dit tot {institution} het verzoek om correctie heeft beantwoord.',
  'correction.drop': 'Verzoek terugnemen',
  'correction.dropText':
    'U krijgt er geen antwoord op.{withhold, select, true { Het gegeven wordt weer gedeeld zoals u hebt gekozen, tenzij een ander verzoek het achterhoudt.} other {}}',
  'correction.droppedIt': 'Uw verzoek is teruggenomen.',
  'correction.answer': 'Verzoek beantwoorden',
  'correction.question': 'Wat is uw antwoord?',
  'correction.as.corrected': 'We hebben het gecorrigeerd',
  'correction.as.declined': 'We wijzigen het niet',
  'correction.unchanged':
    'Het gegeven is niet gewijzigd. Wilt u het corrigeren, importeer dan eerst de nieuwe versie, of trek het in.',
  'correction.explanation': 'Toelichting',
  'correction.explanationHint': 'De patiënt leest dit. Het is verplicht als u niets wijzigt.',
  'correction.releases': 'Na uw antwoord houdt dit verzoek het gegeven niet meer achter.',

  'held.title': 'Gegevens die u bewaart',
  'held.lead':
    'Zoek een gegeven om het in te trekken, of om een intrekking op te heffen. De inhoud wordt niet getoond.',
  'held.only': 'Alleen dit type of gegeven (optioneel)',
  'held.onlyHint': 'Zoals Condition, of Condition/7.',
  'held.search': 'Gegevens tonen',
  'held.found':
    '{count, plural, =0 {Geen gegevens} one {# gegeven} other {# gegevens}} gevonden voor {number}.',
  'held.version': 'Versie {version}, laatste wijziging {day}',
  'held.withheld': 'Achtergehouden',
  'held.in-doubt': 'Op de controlelijst',
  'held.retracted': 'Ingetrokken',
  'held.lifted': 'Kan opnieuw worden geïmporteerd',
  'held.retract': 'Gegeven intrekken',
  'held.retractText':
    'Niemand krijgt het meer, de inhoud wordt vernietigd, en wie het ophaalde moet het verwijderen. De patiënt krijgt bericht. Geen import zet het terug tot u dit opheft.',
  'held.reason': 'Reden',
  'held.reasonHint': 'De patiënt krijgt dit niet te zien.',
  'held.retractedIt': 'Het gegeven is ingetrokken.',
  'held.lift': 'Intrekking opheffen',
  'held.liftText':
    'De inhoud komt hiermee niet terug. De volgende import met dit gegeven slaat het opnieuw op, met de keuzes en de markering van de patiënt.',
  'held.liftedIt': 'De intrekking is opgeheven.',
  'cause.moved': 'Het was van een andere patiënt',
  'cause.deleted': 'De bron heeft het verwijderd',
  'cause.entered-in-error': 'Het was per vergissing ingevoerd',
  'cause.by-hand': 'Handmatig ingetrokken',

  'deletion.retracted': 'Het gegeven is ingetrokken',
  'problem.wrong-patient': 'Dit gegeven noemt een andere patiënt.',
  'entry.retractAssets':
    '{actor} trok {count, plural, one {# gegeven} other {# gegevens}} in{answer, select, moved {: bij de verkeerde persoon opgeslagen} deleted {: door de bron verwijderd} entered_in_error {: per vergissing ingevoerd} other {}}.',
  'entry.liftRetraction': '{actor} hief de intrekking van een gegeven op.',
  'entry.patient.requestCorrection': 'U vroeg om correctie van een gegeven.',
  'entry.requestCorrection': 'Een patiënt vroeg u een gegeven te corrigeren.',
  'entry.patient.dropCorrection': 'U nam een verzoek om correctie terug.',
  'entry.dropCorrection': 'Een patiënt nam een verzoek om correctie terug.',
  'entry.answerCorrection':
    '{actor} {answer, select, corrected {corrigeerde een gegeven, zoals gevraagd} other {wees een verzoek om correctie af}}.',
};
