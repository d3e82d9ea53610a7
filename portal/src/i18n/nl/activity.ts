import type { activity as english } from '../en/activity.js';
import type { Translation } from '../words.js';

export const activity: Translation<typeof english> = {
  'activity.title': '{kind, select, patient {Wie keek mee} other {Logboek}}',
  'activity.lead':
    '{kind, select, patient {Elk verzoek om uw gegevens, toegestaan of geweigerd.} other {Alles wat u deed of te horen kreeg, toegestaan of geweigerd.}}',
  'activity.csv': 'Downloaden als spreadsheet',
  'activity.topic': 'Toon',
  'activity.everything': 'Alles',
  'activity.outcome': 'Uitkomst',
  'activity.both': 'Toegestaan en geweigerd',
  'activity.allowed': 'Toegestaan',
  'activity.refused': 'Geweigerd',
  'activity.moreFilters': 'Meer filters',
  'activity.from': 'Vanaf',
  'activity.to': 'Tot en met',
  'activity.person': 'Persoon',
  'activity.anyone': 'Iedereen',
  'activity.none': 'Niets om te tonen',
  'activity.noneText': 'Er is niets gebeurd dat bij deze filters past.',
  'topic.access': 'Verzoeken om gegevens',
  'topic.consent': 'Uw keuzes',
  'topic.data': 'Toegevoegde of bekeken gegevens',
  'topic.deletion': 'Verwijderingen',
  'topic.account': 'Accounts en rollen',
  'messages.lead': 'Nieuws verschijnt hier zodra het er is.',
  'messages.none': 'Geen berichten',
  'messages.noneText': 'Als er iets gebeurt dat u aangaat, ziet u het hier.',

  'entry.patient.list': '{processor} vroeg uw gegevens op {why}, en kreeg toegang.',
  'entry.patient.release':
    '{processor} ontving {count, plural, one {# gegeven} other {# gegevens}} {why}.',
  'entry.patient.refused': '{processor} vroeg uw gegevens op {why}, en kreeg niets.',
  'entry.patient.addDataAsset':
    '{actor} voegde {count, plural, one {# gegeven} other {# gegevens}} toe.',
  'entry.patient.requireDeletion':
    '{processor} moet {count, plural, one {# gegeven} other {# gegevens}} van u verwijderen.',
  'entry.patient.confirmDeletion':
    '{processor} bevestigde de verwijdering van {count, plural, one {# gegeven} other {# gegevens}}.',
  'entry.patient.addIdentifiers': '{actor} voegde een patiëntnummer voor u toe.',
  'entry.processor.list':
    'U kreeg toegang tot {count, plural, one {# gegeven} other {# gegevens}}.',
  'entry.processor.release': 'U ontving {count, plural, one {# gegeven} other {# gegevens}}.',
  'entry.processor.refused': 'Uw verzoek leverde niets op.',
  'entry.processor.cohort': 'U vroeg een cohort aan.',
  'entry.processor.requireDeletion':
    'U moet {count, plural, one {# gegeven} other {# gegevens}} verwijderen.',
  'entry.processor.confirmDeletion':
    'U bevestigde de verwijdering van {count, plural, one {# gegeven} other {# gegevens}}.',
  'entry.institution.enrolPatient': '{actor} schreef een patiënt in.',
  'entry.institution.enrolProcessor': '{actor} schreef {processor} in.',
  'entry.institution.issueInvitation': '{actor} maakte een uitnodiging.',
  'entry.institution.assignRole': '{actor} gaf {processor} de rol ‘{role}’.',
  'entry.institution.revokeRole': '{actor} trok de rol ‘{role}’ van {processor} in.',
  'entry.addDataAsset': '{actor} voegde {count, plural, one {# gegeven} other {# gegevens}} toe.',
  'entry.addIdentifiers': '{actor} voegde een patiëntnummer toe.',
  'entry.relabelAssets':
    'Uit nieuwe informatie blijkt dat {count, plural, one {# gegeven gevoelig is} other {# gegevens gevoelig zijn}}.',
  'entry.viewDataAssets': 'U bekeek {count, plural, one {# gegeven} other {# gegevens}}.',
  'entry.markAsset':
    '{count, plural, =0 {U haalde uw markering van een gegeven af.} other {U markeerde een gegeven als gevoelig.}}',
  'entry.updateConsent':
    '{effect, select, grant {U deelde gegevens.} revoke {U stopte met het delen van gegevens.} other {U maakte gegevens privé.}}',
  'entry.deleteConsent':
    '{effect, select, grant {U stopte met het delen van gegevens.} other {U hield gegevens niet langer privé.}}',
  'entry.patient.importConsent':
    '{actor} {count, plural, =0 {legde vast dat een toestemmingsformulier van u nu geen toegang geeft} other {voerde uw keuzes van een toestemmingsformulier in}}.',
  'entry.importConsent': '{actor} voerde een toestemmingsformulier in.',
  'entry.adoptRefusal':
    'Een weigering die {institution} voor uw nummer had ingevoerd, geldt nu voor u.',
  'entry.strikeOutConsent':
    '{institution} stelde vast dat er per vergissing een toestemmingsformulier voor u was ingevoerd. Controleer wat u deelt.',
  'entry.processor.consult': 'U vroeg of er toestemming is, en die is er.',
  'entry.checkFile': '{actor} probeerde een bestand, zonder het te importeren.',
  'entry.endAccess': 'U gaf een toegang op.',
  'entry.completeCohort': 'Uw cohort is klaar.',
  'entry.enrolPatient': '{actor} schreef u in.',
  'entry.enrolProcessor': '{actor} schreef u in.',
  'entry.issueInvitation': '{actor} maakte een uitnodiging om als u in te loggen.',
  'entry.assignRole': '{actor} gaf u de rol ‘{role}’.',
  'entry.revokeRole': '{actor} trok uw rol ‘{role}’ in.',
  'entry.redeemInvitation': 'Er is een uitnodiging voor dit account gebruikt.',
  'entry.signIn': '{actor} logde in.',
  'entry.addCredential':
    'Er is {credential, select, passkey {een passkey} other {een token}} aan dit account toegevoegd.',
  'entry.revokeCredential':
    'Er is {credential, select, passkey {een passkey} oidc {een gekoppeld account} other {een token}} verwijderd.',
  'entry.issueInstitutionToken': 'De systeembeheerder maakte een nieuw token voor de instelling.',
  'entry.extendHierarchy': '{actor} stelde een aanvulling op een lijst voor.',
  'entry.admitMember': '{actor} stelde een nieuw lid voor.',
  'entry.approveProposal': '{actor} keurde een voorstel goed.',
  'entry.other': '{actor}: {action}.',
  'entry.refused': 'Een poging is geweigerd ({action}).',
  'entry.about': 'Patiënt {patient}',
  'entry.erasedPatient': '(gewist)',
  'entry.pseudonym': 'Onder een pseudoniem',
  'entry.someone': 'Iemand',
  'reason.no-consent': 'U had dit niet gedeeld',
  'reason.no-data': 'U had zulke gegevens niet',
  'reason.not-begun': 'De periode was nog niet begonnen',
};
