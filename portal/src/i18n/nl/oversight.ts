import type { oversight as english } from '../en/oversight.js';
import type { Translation } from '../words.js';

export const oversight: Translation<typeof english> = {
  'log.title': 'Inzagelog',
  'log.lead': 'Inzage door uw medewerkers, en door anderen in de gegevens die u beheert.',
  'log.read':
    '{person} {action, select, viewPatient {opende de pagina van een patiënt} viewSignedForm {opende een ondertekend formulier} printForPatient {drukte af voor een patiënt} other {ontving {count, plural, =0 {gegevens} one {# gegeven} other {# gegevens}}}}.',
  'log.cohort': 'Een cohort, onder pseudoniemen',
  'log.erased': 'Een gewiste patiënt',
  'log.elsewhere': 'Een patiënt van een andere instelling',
  'log.everyone': 'Alle patiënten',
  'log.choose': 'Kiezen',
  'log.noCohorts': 'Inzage onder een pseudoniem noemt geen patiënt, en staat hier dus niet bij.',
  'owed.title': 'Verwijderplichten',
  'owed.lead': 'Wat uw medewerkers moeten verwijderen. Er staat geen patiënt of pseudoniem bij.',
  'owed.overdue': 'Te laat',
  'owed.open': 'Alles wat openstaat',
  'owed.none':
    '{state, select, overdue {Niets is te laat} open {Er staat niets open} other {Nog geen}}',
  'owed.since': 'Opdracht tot verwijderen op {day}',
  'figures.title': 'Cijfers',
  'figures.lead': 'Formulieren en inzage, per maand.',
  'figures.form': 'Formulier',
  'figures.hidden':
    'Een aantal onder {smallest} kan naar een persoon wijzen. Het is daarom verborgen, en de staaf is gearceerd.',
  'figures.fewer': 'Minder dan {smallest}',
  'figures.signed': 'Toegestemd',
  'figures.declined': 'Geweigerd',
  'figures.withdrawn': 'Ingetrokken',
  'figures.expiring': 'Toestemmingen die gaan verlopen',
  'figures.reads': 'Inzage in gegevens',
  'figures.byStaff': 'Door uw medewerkers',
  'figures.byOthers': 'Door anderen, in de gegevens die u beheert',
};
