import type { people as english } from '../en/people.js';
import type { Translation } from '../words.js';

export const people: Translation<typeof english> = {
  'delegations.title': 'Vertegenwoordigers',
  'delegations.lead': 'Wie voor u mag beslissen, en voor wie u beslist.',
  'delegations.none': 'Niemand treedt voor u op, en u treedt voor niemand op',
  'delegation.of.patient':
    '{delegate} als uw {kind, select, proxy {gemachtigde} other {wettelijk vertegenwoordiger}}',
  'delegation.of.delegate':
    'U als {kind, select, proxy {gemachtigde} other {wettelijk vertegenwoordiger}} van {patient}',
  'delegation.of.institution': '{delegate} als wettelijk vertegenwoordiger van {patient}',
  'delegation.offered': 'Code nog niet ingevoerd',
  'delegation.expired': 'Verlopen',
  'delegation.ended': 'Beëindigd',
  'delegation.untilMajority': 'tot en met {day}, de laatste dag voor de meerderjarigheid',
  'delegation.recordedBy': 'Vastgelegd door {institution}',
  'delegation.end': 'Beëindigen',
  'delegation.endTitle': 'Dit nu beëindigen?',
  'delegation.endText':
    '{kind, select, proxy {Wat de gemachtigde heeft gedeeld, blijft gedeeld tot de patiënt dat stopt.} other {Wat de vertegenwoordiger heeft gedeeld, wordt niet meer gedeeld.}}',
  'delegation.hasEnded': 'Het is beëindigd.',
  'proxy.name': 'Iemand machtigen',
  'proxy.power':
    'Een gemachtigde ziet al uw gegevens, ook de gevoelige, en kan ze delen. Die kan niet ongedaan maken wat u privé houdt, en u niet wissen. U ziet alles wat die wijzigt of opent.',
  'proxy.make': 'Code maken',
  'proxy.code': 'Code',
  'proxy.codeText':
    'Geef deze code aan {name} en aan niemand anders. Die voert de code in het eigen portaal in. U ziet de code alleen nu.',
  'proxy.enter': 'Code invoeren',
  'proxy.accept': 'Gemachtigde worden',
  'proxy.accepted': 'U bent nu gemachtigd.',
  'acting.begin': 'Optreden voor {name}',
  'acting.title': 'U treedt op voor {name}',
  'acting.text':
    'Met ‘u’ wordt op deze pagina’s die persoon bedoeld. Wat u doet, wordt op uw eigen naam vastgelegd.',
  'acting.stop': 'Terug naar mijn eigen portaal',
  'rule.madeBy': 'Voor u gekozen door {name}.',
  'identities.title': 'Nummers en vertegenwoordigers',
  'identities.lead':
    'Patiënten horen van elke wijziging in hun eigen nummers, dossiers en vertegenwoordigers.',
  'numbers.title': 'Patiëntnummers',
  'numbers.lead': 'Een ingetrokken nummer leidt naar niemand en kan aan een ander worden gegeven.',
  'numbers.add': 'Nummer toevoegen',
  'numbers.retire': 'Nummer intrekken',
  'numbers.known': 'Een nummer dat de patiënt heeft',
  'numbers.new': 'Het nieuwe nummer',
  'merge.title': 'Twee dossiers van één persoon',
  'merge.lead':
    'Het samengevoegde dossier houdt beide geschiedenissen en deelt niets wat in een van beide was gestopt of privé bleef.',
  'merge.begin': 'Twee dossiers samenvoegen',
  'merge.submit': 'Samenvoegen',
  'merge.from': 'Het dossier dat vervalt',
  'merge.into': 'Het dossier dat blijft',
  'merge.checked':
    'Ik heb gecontroleerd dat dit één persoon is. Terugdraaien maakt niet ongedaan wat intussen is ingezien.',
  'merge.done': 'Ze zijn samengevoegd, tenzij de samenvoeging in de wachtlijst staat.',
  'merge.none': 'Er wacht geen samenvoeging op een andere instelling of op u.',
  'merge.waiting': '{from} naar {into}',
  'merge.awaits': 'Wacht op {institution}',
  'merge.drop': 'Laten vervallen',
  'merge.dropText': 'De twee dossiers blijven zoals ze zijn.',
  'deletion.merged': 'Het pseudoniem verviel bij het samenvoegen van twee dossiers',
  'guardian.title': 'Wettelijk vertegenwoordigers',
  'guardian.record': 'Vertegenwoordiger vastleggen',
  'guardian.who': 'Vertegenwoordiger',
  'guardian.birthDate': 'Geboortedatum van de patiënt',
  'guardian.toHint': 'Laat u dit leeg, dan duurt het tot de patiënt meerderjarig is.',
  'entry.onBehalf':
    '{actor} heeft namens u {action, select, updateConsent {een keuze over delen gemaakt} deleteConsent {een keuze over delen beëindigd} acceptRequest {ingestemd met een verzoek} declineRequest {een verzoek afgewezen} joinStudy {ingestemd met een onderzoek} leaveStudy {de deelname aan een onderzoek gestopt} addDataAsset {een gegeven toegevoegd} viewDataAsset {een gegeven geopend} viewDataAssets {gegevens geopend} markAsset {een gegeven als gevoelig gemarkeerd} requestCorrection {om een correctie gevraagd} dropCorrection {een verzoek om correctie teruggenomen} refuseEmergencies {noodtoegang geweigerd} allowEmergencies {noodtoegang toegestaan} other {gewijzigd wie verzoeken mag sturen}}.',
  'entry.triedOnBehalf': 'Geprobeerd door {actor}',
  'entry.actAsDelegate': 'U trad op voor een ander.',
  'entry.nameProxy': 'Er is een code voor een gemachtigde van u gemaakt.',
  'entry.acceptDelegation': '{actor} is gemachtigde geworden.',
  'entry.recordGuardian': '{actor} legde een wettelijk vertegenwoordiger vast.',
  'entry.endDelegation': 'Een machtiging of vertegenwoordiging is beëindigd.',
  'entry.remindOfDelegation': 'Een machtiging of vertegenwoordiging eindigt na {day}.',
  'entry.remindOfMajority':
    'De patiënt is na {day} meerderjarig. De vertegenwoordiging eindigt dan, met alles wat daaronder is gedeeld.',
  'entry.retireIdentifier': '{actor} trok een patiëntnummer in.',
  'entry.proposeMerge': '{actor} stelde voor twee dossiers samen te voegen.',
  'entry.dropMerge': '{actor} liet een samenvoeging vervallen.',
  'entry.mergePatients': '{actor} voegde twee dossiers samen.',
  'entry.patient.mergePatients':
    '{actor} voegde twee dossiers van u samen. Controleer wat u deelt.',
  'problem.delegation-ended': 'U treedt niet meer op voor deze persoon.',
};
