import type { identity as english } from '../en/identity.js';
import type { Translation } from '../words.js';

export const identity: Translation<typeof english> = {
  'review.title': 'Controlelijst',
  'review.lead':
    'Het is niet zeker van wie deze gegevens zijn. Niemand krijgt wat hier wacht tot u hebt geantwoord.',
  'review.none':
    '{state, select, open {Er wacht niets op uw antwoord} other {Geen antwoorden om terug te nemen}}',
  'review.answered': 'Beantwoord',
  'review.source': 'Uit {source}',
  'review.since': 'Sinds {day}',
  'review.waiting':
    '{count, plural, =0 {De gegevens komen met de volgende import} one {# gegeven wacht} other {# gegevens wachten}}',
  'review.answeredOn': 'Beantwoord op {day}',
  'review.incoming': 'In de import',
  'review.known': 'Ingeschreven',
  'review.patient': 'Patiënt {number}',
  'review.elsewhere': 'Patiënt van een andere instelling, van wie niets wordt getoond.',
  'review.born': 'Geboortedatum',
  'review.unknown': 'Niet bekend',
  'review.own': 'Door de patiënt toegevoegd',
  'review.names': 'noemt {subject}',
  'review.added': 'toegevoegd op {day}',
  'review.forWhich': 'Voor welke gegevens?',
  'review.more': 'Er volgen er nog {count, number} zodra deze zijn beantwoord.',
  'review.giveNumber': 'Deze persoon een eigen nummer geven',
  'review.numberHint':
    'Nodig als elk nummer in de import van een ander is. Geef een nieuw nummer, of het nummer waaronder deze persoon al bij u is ingeschreven.',
  'review.submit': 'Dit antwoord geven',
  'review.done': 'Uw antwoord is opgeslagen.',
  'review.toCheck': 'Beantwoord, met iets om na te kijken',
  'review.reopen': 'Antwoord terugnemen',
  'review.reopenText':
    'De vraag staat weer open. Wat is opgeslagen blijft staan, en kan worden gedeeld, tot de volgende import met deze persoon. Wilt u een gegeven nu weghalen, trek het dan in onder Correcties.',
  'review.reopened': 'De vraag staat weer open.',
  'conflict.birth-date': 'Hetzelfde nummer, maar een andere geboortedatum',
  'conflict.name': 'Hetzelfde nummer, maar een andere naam, of misschien een tweeling',
  'conflict.other-number': 'Eén nummer is gelijk, maar een ander niet',
  'conflict.several': 'De nummers zijn van meerdere patiënten',
  'conflict.renumbered': 'Iemand die eerder is aangeleverd, nu met alleen andere nummers',
  'conflict.retired': 'Een nummer dat is ingetrokken',
  'conflict.reformatted': 'Een nummer dat door een spreadsheet lijkt te zijn veranderd',
  'conflict.same-id': 'Gegevens waarvan de id’s ook voor een andere patiënt zijn aangeleverd',
  'conflict.misfiled': 'Gegevens die misschien bij de verkeerde patiënt zijn opgeslagen',
  'conflict.unmerged':
    'Gegevens die zijn toegevoegd of gewijzigd tijdens een teruggedraaide samenvoeging',
  'answer.same-person': 'Dezelfde persoon',
  'answer.another-person': 'Een andere persoon',
  'answer.discard': 'Weggooien',
  'answer.of': 'Van patiënt {number}',
  'outcome.patient.same-person':
    'De gegevens worden opgeslagen bij {several, select, true {patiënt 1, en samenvoegen met de anderen wordt voorgesteld} other {de ingeschreven patiënt}}. Die patiënt kan ze zien, en bepaalt wie nog meer. Latere imports doen hetzelfde.',
  'outcome.patient.another-person':
    'De persoon in de import wordt apart ingeschreven en krijgt deze gegevens. Latere imports doen hetzelfde.',
  'outcome.patient.discard':
    'De persoon in de import en deze gegevens worden weggelaten, nu en in latere imports.',
  'outcome.given':
    'De gegevens gaan naar patiënt {number}, die ze kan zien en bepaalt wie nog meer. Dit antwoord is niet terug te nemen, maar een gegeven dat u aanleverde kunt u intrekken.',
  'outcome.records.another-person':
    'De gegevens worden bij patiënt 1 ingetrokken omdat ze van een ander zijn, en de inhoud wordt vernietigd. Niemand anders krijgt ze hierdoor.',
  'outcome.records.discard': 'De gegevens worden ingetrokken, en de inhoud wordt vernietigd.',

  'merge.bySource': 'Voorgesteld door een import',
  'merge.linked':
    'Tot dit is beslist, geldt wat in een van beide dossiers is geweigerd voor beide.',
  'merge.dropLinkText':
    'Dit zijn twee personen. Elk dossier volgt weer alleen de eigen keuzes, en geen import stelt deze samenvoeging opnieuw voor.',
  'merge.hidden': '(patiënt van een andere instelling, of gewist)',
  'merge.made': 'Uitgevoerde samenvoegingen',
  'merge.madeOn': 'Samengevoegd op {day}',
  'merge.undo': 'Samenvoeging terugdraaien',
  'merge.undoText':
    'Ieder krijgt de eigen inlogmiddelen, gegevens en keuzes terug. Van wat er sindsdien bij kwam, gaan gegevens naar de controlelijst, gelden weigeringen voor beiden, en vervallen toestemmingen en inlogmiddelen. Wie gegevens van de een via de ander ophaalde, moet ze verwijderen.',
  'merge.undone': 'De samenvoeging is teruggedraaid',
  'merge.left':
    '{count, plural, =0 {U hoeft verder niets te doen.} other {Dit kon niet zomaar worden teruggezet:}}',

  'numbering.title': 'Nummersystemen',
  'numbering.lead':
    'Dit geldt voor alle leden. De paren van OID en URL van HL7 zelf zijn al bekend.',
  'numbering.aliases': 'Schrijfwijzen van één systeem',
  'numbering.aliasesHint':
    'Eén systeem per regel, met | tussen de schrijfwijzen. Een gelijk nummer leidt in elk daarvan naar dezelfde patiënt.',
  'numbering.shared': 'Nummers die mensen delen',
  'numbering.sharedHint':
    'Eén systeem per regel, zoals dat van verzekeringspolissen. De nummers wijzen niemand aan.',
  'numbering.propose': 'Wijziging voorstellen',
  'numbering.replaces': 'Wat u hier laat staan, vervangt alles wat nu geldt.',
  'numbering.lost': 'Hiermee vervalt wat nu geldt: {lost}',
  'numbering.proposed': 'De wijziging is voorgesteld.',
  'numbering.adopted': 'De wijziging geldt nu.',

  'report.outdated': 'Ongewijzigd: ouder dan wat bekend is',
  'report.erased': 'Van geen patiënt: gewist',
  'report.discarded': 'Van geen patiënt: weggegooid',
  'report.heldBack': 'Afgewezen: wacht op controle',
  'report.deletions': 'Verwijderingen gelezen',
  'report.retracted': 'Gegevens ingetrokken',
  'report.setAside': 'Gegevens apart gezet',
  'report.mergesProposed': 'Voorstellen tot samenvoegen',
  'report.waiting':
    '{count, plural, one {# gegeven wacht} other {# gegevens wachten}} op uw controle.',
  'report.merges':
    '{count, plural, one {# samenvoeging wacht} other {# samenvoegingen wachten}} op goedkeuring.',
  'report.notes': 'Om na te kijken',

  'deletion.unmerged': 'Het samenvoegen van de dossiers van twee personen is teruggedraaid',
  'entry.patient.linkPatients':
    '{actor} heeft een tweede dossier dat van u kan zijn. Tot dat is beslist, gelden de weigeringen uit beide dossiers voor beide.',
  'entry.linkPatients': '{actor} meldde dat twee dossiers van één persoon kunnen zijn.',
  'entry.unlinkPatients':
    '{actor} stelde vast dat het tweede dossier niet van u is. De weigeringen daaruit gelden niet meer voor u.',
  'entry.patient.undoMerge':
    '{actor} draaide het samenvoegen van uw dossier met dat van een ander terug. Wat sinds het samenvoegen nieuw is gedeeld, is gestopt. Controleer wat u deelt.',
  'entry.undoMerge': '{actor} draaide een samenvoeging terug.',
  'entry.updateDetails': '{actor} werkte uw naam of andere persoonsgegevens bij.',
  'entry.institution.erasePatient':
    'Een patiënt van wie u gegevens bewaarde, is gewist. Imports slaan die patiënt voortaan over.',
  'entry.patient.setAsideAssets':
    'Niemand krijgt {count, plural, one {# gegeven} other {# gegevens}} tot is nagegaan van wie {count, plural, one {het is} other {ze zijn}}.',
  'entry.setAsideAssets': '{actor} zette gegevens apart voor controle.',
  'entry.holdBack':
    '{count, plural, =0 {Een patiënt uit een import is} one {# gegeven is} other {# gegevens zijn}} op de controlelijst gezet.',
  'entry.answerReview':
    '{actor} beantwoordde een controle: {answer, select, same_person {dezelfde persoon} another_person {een andere persoon} other {weggooien}}.',
  'entry.reopenReview': '{actor} nam het antwoord op een controle terug.',
  'entry.noteErasure':
    '{actor} legde {count, plural, one {# nummer} other {# nummers}} vast van iemand die is gewist.',
  'entry.proposeNumbering': '{actor} stelde een wijziging van de nummersystemen voor.',
};
