import type { staff as english } from '../en/staff.js';
import type { Translation } from '../words.js';

export const staff: Translation<typeof english> = {
  'terms.capacity': 'In uw rol als',
  'terms.noRole': 'U hebt nog geen rol',
  'terms.noRoleText': 'Vraag uw instelling om een rol.',
  'find.title': 'Patiënt zoeken',
  'find.lead': 'De patiënt ziet dat u het vroeg, en met welk doel.',
  'find.open': 'Gegevens openen',
  'find.opened': '{patient}, geopend {why}.',
  'find.close': 'Gegevens sluiten',
  'find.partial':
    'Dit zijn de gegevens die de patiënt voor dit doel met u deelt. Er kunnen er meer zijn.',
  'find.none': 'Geen gegevens voor u',
  'find.noneText':
    'Het nummer kan onbekend zijn, er is misschien geen toestemming voor dit doel, of er zijn geen gegevens. Placet zegt niet welke van de drie.',
  'find.gaps':
    '{count, plural, one {# gegeven kon} other {# gegevens konden}} nu niet worden geleverd. De lijst is onvolledig.',
  'find.companionGaps':
    'Sommige namen of bijlagen waarnaar deze gegevens verwijzen, konden nu niet worden geleverd.',
  'find.ended': 'Uw toegang is veranderd',
  'find.endedText': 'U mag (een deel van) deze gegevens niet meer bewaren. Zie ‘Te verwijderen’.',
  'note.add': 'Gegeven toevoegen',
  'note.title': 'Titel',
  'note.date': 'Datum',
  'note.text': 'Tekst',
  'note.hint': 'De patiënt kan dit lezen.',
  'note.save': 'Gegeven opslaan',
  'note.added': 'Het gegeven is toegevoegd. U ziet het alleen als de patiënt het met u deelt.',

  'cohorts.title': 'Cohorten',
  'cohorts.lead': 'De gegevens van alle patiënten die met uw doel instemmen, onder pseudoniemen.',
  'cohorts.new': 'Nieuw cohort',
  'cohorts.until': 'Nodig tot en met (optioneel)',
  'cohorts.untilHint': 'Alleen patiënten van wie de toestemming zo lang duurt, doen mee.',
  'cohorts.request': 'Cohort aanvragen',
  'cohorts.requested': 'Het cohort is aangevraagd.',
  'cohorts.yours': 'Uw cohorten',
  'cohorts.none': 'U hebt er nog geen aangevraagd',
  'cohort.id': 'Kenmerk {id}',
  'cohort.running':
    '{count, plural, =0 {De toestemming van elke patiënt wordt nagegaan} other {De toestemming van elke patiënt wordt nagegaan: minstens # tot nu toe}}',
  'cohort.patients': '{count, plural, =0 {Geen patiënten} one {# patiënt} other {# patiënten}}',
  'cohort.download': 'Downloaden (NDJSON)',

  'obligations.title': 'Te verwijderen',
  'obligations.lead':
    'U mag deze niet meer bewaren. Verwijder elke kopie en bevestig dat. De patiënt ziet of u dat deed.',
  'obligations.patient': '{count, plural, one {# gegeven} other {# gegevens}} van patiënt {number}',
  'obligations.pseudonym':
    '{count, plural, one {# gegeven} other {# gegevens}} van pseudoniem {pseudonym}',
  'obligations.erased':
    '{count, plural, one {# gegeven} other {# gegevens}} van een gewiste patiënt',
  'obligations.which': 'Welke gegevens',
  'obligations.fromAccess': 'Een gegeven uit toegang {access}',
  'obligations.confirm': 'Verwijdering bevestigen',
  'obligations.statement': 'Ik heb elke kopie van deze gegevens verwijderd.',
  'obligations.submit': 'Bevestigen',
  'obligations.done': 'De verwijdering is bevestigd.',
};
