import type { people as english } from '../en/people.js';
import type { Translation } from '../words.js';

export const people: Translation<typeof english> = {
  'delegations.title': 'Vertegenwoordigers',
  'delegations.lead': 'Wie voor u mag optreden, en voor wie u optreedt.',
  'delegations.none': 'Niemand treedt voor u op, en u treedt voor niemand op',
  'delegation.of.patient':
    '{delegate} als uw {kind, select, proxy {gemachtigde} other {wettelijk vertegenwoordiger}}',
  'delegation.of.delegate':
    'U als {kind, select, proxy {gemachtigde} other {wettelijk vertegenwoordiger}} van {patient}',
  'delegation.of.institution':
    '{delegate} als {kind, select, proxy {gemachtigde} other {wettelijk vertegenwoordiger}} van {patient}',
  'delegation.offered': 'Code nog niet ingevoerd',
  'delegation.expired': 'Verlopen',
  'delegation.ended': 'Beëindigd',
  'delegation.untilMajority': 'tot en met {day}, de laatste dag voor de meerderjarigheid',
  'delegation.recordedBy': 'Vastgelegd door {institution}',
  'delegation.confidential': 'Vanaf {day} ziet de vertegenwoordiger niet wat gevoelig is.',
  'delegation.end': 'Beëindigen',
  'delegation.endTitle': 'Dit nu beëindigen?',
  'delegation.endText':
    '{kind, select, proxy {Wat de gemachtigde heeft gedeeld, blijft gedeeld tot de patiënt dat stopt.} other {Wat de vertegenwoordiger heeft gedeeld, wordt niet meer gedeeld.}}',
  'delegation.hasEnded': 'Het is beëindigd.',
  'limits.power': 'Wat mag deze persoon?',
  'limits.both': 'Inzien en beslissen',
  'limits.both.hint': 'Gegevens openen, en kiezen wie dat nog meer mag.',
  'limits.read': 'Alleen inzien',
  'limits.read.hint': 'Gegevens, keuzes en wie er keek zien, en niets wijzigen.',
  'limits.decide': 'Alleen beslissen',
  'limits.decide.hint': 'Keuzes over delen zien en maken, en geen gegevens openen.',
  'limits.kinds': 'Alleen voor bepaalde soorten gegevens',
  'limits.kinds.hint':
    'Een gevoelig gegeven telt alleen mee als ook die gevoelige soort is gekozen.',
  'limits.read.only': 'Alleen om in te zien, niet om te beslissen.',
  'limits.decide.only': 'Alleen om te beslissen, niet om gegevens in te zien.',
  'limits.kinds.only': 'Alleen deze soorten gegevens: {kinds}.',
  'proxy.name': 'Iemand machtigen',
  'proxy.power':
    '{only, select, decide {Deze gemachtigde kan uw gegevens niet openen, maar kan {limited, select, true {die van deze soorten} other {ze allemaal, ook de gevoelige,}} met iedereen delen.} other {Deze gemachtigde ziet {limited, select, true {uw gegevens van deze soorten} other {al uw gegevens, ook de gevoelige}}, en kan {only, select, read {niets wijzigen} other {ze delen}}.}} {only, select, read {} other {Die kan niet ongedaan maken wat u privé houdt, en u niet wissen. }}U ziet alles wat die doet of bekijkt.',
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
    'Met ‘u’ wordt op deze pagina’s die persoon bedoeld. Wat u doet of bekijkt, wordt op uw eigen naam vastgelegd.',
  'acting.stop': 'Terug naar mijn eigen portaal',
  'acting.confidential':
    'Vanaf een bepaalde leeftijd ziet een vertegenwoordiger geen gevoelige gegevens, en niets wat daarop kan wijzen. Elke vertegenwoordiger krijgt dan deze melding, of zulke gegevens er nu zijn of niet.',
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
  'guardian.lead':
    'Van een patiënt met samengevoegde dossiers ziet u ook de gemachtigden, en kunt u ook die machtigingen beëindigen.',
  'guardian.record': 'Vertegenwoordiger vastleggen',
  'guardian.who': 'Vertegenwoordiger',
  'guardian.birthDate': 'Geboortedatum van de patiënt',
  'guardian.birthDateHint':
    'Die wordt bewaard, en bepaalt wanneer de vertegenwoordiger niets gevoeligs meer ziet en wanneer de patiënt meerderjarig is.',
  'guardian.toHint': 'Laat u dit leeg, dan duurt het tot de patiënt meerderjarig is.',
  'confidentiality.title': 'De leeftijd van vertrouwelijkheid',
  'confidentiality.lead':
    'De leeftijd vanaf welke gevoelige zaken voor vertegenwoordigers verborgen blijven. Het consortium heeft die op {years} gesteld.',
  'confidentiality.propose': 'Andere leeftijd voorstellen',
  'confidentiality.age': 'Leeftijd',
  'confidentiality.years': '{years, plural, other {# jaar}}',
  'confidentiality.effect':
    'Vanaf die leeftijd ziet een vertegenwoordiger geen gevoelige gegevens, en kan die een weigering van de patiënt zelf niet terugdraaien. Dit geldt bij elk lid, ook voor huidige vertegenwoordigers. Bij een hogere leeftijd zien zij wat nu verborgen is.',
  'confidentiality.adopted': 'De nieuwe leeftijd geldt.',
  'motion.age-of-confidentiality':
    'De leeftijd van vertrouwelijkheid op {years, plural, other {# jaar}} stellen',
  'entry.onBehalf':
    '{actor} heeft namens u {action, select, updateConsent {een keuze over delen gemaakt} deleteConsent {een keuze over delen beëindigd} acceptRequest {ingestemd met een verzoek} declineRequest {een verzoek afgewezen} joinStudy {ingestemd met een onderzoek} leaveStudy {de deelname aan een onderzoek gestopt} addDataAsset {een gegeven toegevoegd} viewDataAsset {een gegeven geopend} viewDataAssets {gegevens geopend} markAsset {een gegeven als gevoelig gemarkeerd} requestCorrection {om een correctie gevraagd} dropCorrection {een verzoek om correctie teruggenomen} refuseEmergencies {noodtoegang geweigerd} allowEmergencies {noodtoegang toegestaan} other {gewijzigd wie verzoeken mag sturen}}.',
  'entry.triedOnBehalf': 'Geprobeerd door {actor}',
  'entry.actAsDelegate': 'U trad op voor een ander.',
  'entry.viewAsDelegate': '{actor} bekeek uw account.',
  'entry.viewed': 'Zag {parts}',
  'viewed.choices': 'uw keuzes',
  'viewed.records': 'de lijst van uw gegevens',
  'viewed.corrections': 'correcties',
  'viewed.requests': 'verzoeken',
  'viewed.studies': 'onderzoeken',
  'viewed.trail': 'wie er keek',
  'viewed.messages': 'berichten',
  'viewed.deletions': 'verwijderingen',
  'viewed.emergencies': 'noodgevallen',
  'entry.nameProxy': 'Er is een code voor een gemachtigde van u gemaakt.',
  'entry.acceptDelegation': '{actor} is gemachtigde geworden.',
  'entry.recordGuardian': '{actor} legde een wettelijk vertegenwoordiger vast.',
  'entry.endDelegation': '{actor} beëindigde een machtiging of vertegenwoordiging.',
  'entry.delegationEnded': 'Een machtiging of vertegenwoordiging is geëindigd.',
  'entry.remindOfDelegation': 'Een machtiging of vertegenwoordiging eindigt na {day}.',
  'entry.remindOfMajority':
    'De patiënt is na {day} meerderjarig. De vertegenwoordiging eindigt dan, met alles wat daaronder is gedeeld.',
  'entry.retireIdentifier': '{actor} trok een patiëntnummer in.',
  'entry.proposeMerge': '{actor} stelde voor twee dossiers samen te voegen.',
  'entry.patient.proposeMerge':
    '{actor} stelde voor uw dossier samen te voegen met een ander dossier, dat ook van u zou zijn.',
  'entry.findPatient': '{institution} gaf een nummer van u op, en weet nu dat u bent ingeschreven.',
  'entry.dropMerge': '{actor} liet een samenvoeging vervallen.',
  'entry.mergePatients': '{actor} voegde twee dossiers samen.',
  'entry.patient.mergePatients':
    '{actor} voegde twee dossiers van u samen. Controleer wat u deelt.',
  'problem.delegation-ended': 'U treedt niet meer op voor deze persoon.',
};
