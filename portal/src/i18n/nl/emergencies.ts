import type { emergencies as english } from '../en/emergencies.js';
import type { Translation } from '../words.js';

export const emergencies: Translation<typeof english> = {
  'emergencies.title': 'Noodgevallen',
  'emergencies.lead':
    'Wat zonder uw toestemming ingezien mag worden als u niets gevraagd kan worden.',
  'emergencies.past': 'Wanneer het is gebruikt',
  'emergencies.none': 'Het is nooit voor u gebruikt',
  'emergencies.adopted': 'Het beleid geldt nu.',
  'emergency.rules': 'Het beleid',
  'emergency.off': 'Noodtoegang staat uit: niemand ziet iets zonder toestemming.',
  'emergency.policy':
    'In een noodgeval mogen deze rollen {hours, plural, one {# uur} other {# uur}} gegevens inzien zonder toestemming: {roles}. Zij zien: {dataTypes}.',
  'emergency.blocksHold':
    'U hoort het meteen, en hun instelling beoordeelt het. Wat u privé houdt, blijft ook dan privé, en dat geldt voor alles zolang u het delen hebt gepauzeerd. Wat u alleen niet meer deelt, kan wel worden ingezien.',
  'emergency.applies': 'In een noodgeval kunnen sommige medewerkers meer zien dan hier staat.',
  'emergency.optedOut': 'U hebt noodtoegang geweigerd.',
  'emergency.optOut': 'Noodtoegang weigeren',
  'emergency.optOutText':
    'Medewerkers zien dan alleen wat u met hen deelt, ook als zij daardoor een allergie of een medicijn missen.',
  'emergency.optIn': 'Noodtoegang toestaan',
  'emergency.optInText': 'Het beleid geldt dan voor u, ook als het later verandert.',
  'emergency.declared': '{name} meldde een noodgeval',
  'emergency.note': 'De beoordelaar schreef: {note}',
  'emergency.gotNothing': 'Zij kregen niets, want u had geweigerd',
  'emergency.access': 'Noodtoegang',
  'emergency.declare': 'Openen zonder toestemming',
  'emergency.warning': 'De patiënt hoort het meteen, en uw instelling beoordeelt het.',
  'emergency.opened': '{patient}, geopend in een noodgeval tot {moment}.',
  'emergency.partial':
    'Dit zijn de gegevens die in een noodgeval open zijn. Er kunnen meer zijn, ook van deze soorten.',
  'finding.open': 'Nog niet beoordeeld',
  'finding.justified': 'Terecht',
  'finding.unjustified': 'Onterecht',
  'reviews.lead':
    'Elk noodgeval dat in een rol bij uw instelling is gemeld, moet worden beoordeeld.',
  'reviews.none':
    '{state, select, open {Niets te beoordelen} other {Geen afgeronde beoordelingen}}',
  'reviews.closed': 'Afgeronde beoordelingen',
  'reviews.nobody': 'Het nummer was van niemand',
  'reviews.close': 'Oordeel geven',
  'reviews.question': 'Was het een noodgeval?',
  'reviews.endsIt': 'De toegang eindigt meteen.',
  'reviews.note': 'Toelichting (niet verplicht)',
  'policy.propose': 'Beleid voorstellen',
  'policy.submit': 'Voorstellen',
  'policy.off': 'Voorstellen het uit te zetten',
  'policy.majority': 'Het geldt zodra een meerderheid van de leden instemt.',
  'policy.proposed': 'Het beleid is voorgesteld.',
  'policy.hours': 'Uren',
  'entry.patient.requestEmergencyAccess': '{processor} opende uw gegevens in een noodgeval.',
  'entry.requestEmergencyAccess': 'U meldde een noodgeval.',
  'entry.wardInEmergency': 'Er is een noodgeval gemeld voor iemand voor wie u optreedt.',
  'entry.openEmergencyReview': '{processor} meldde een noodgeval. Dat moet worden beoordeeld.',
  'entry.closeEmergencyReview': '{actor} beoordeelde een noodgeval.',
  'entry.proposeEmergencyPolicy': '{actor} stelde beleid voor noodgevallen voor.',
  'entry.refuseEmergencies': 'U weigerde noodtoegang.',
  'entry.allowEmergencies': 'U stond noodtoegang toe.',
  'problem.emergency-off': 'Noodtoegang staat uit voor deze rol.',
};
