import type { account as english } from '../en/account.js';
import type { Translation } from '../words.js';

export const account: Translation<typeof english> = {
  'entrance.motto': 'Uw gegevens. Uw\u00a0beslissing.',
  'entrance.decide': 'U bepaalt wie wat mag zien, waarom en hoe lang.',
  'entrance.see': 'U ziet iedereen die erom vroeg, en wat die kreeg.',
  'entrance.stop': 'U kunt op elk moment stoppen.',
  'signIn.title': 'Inloggen',
  'signIn.lead': 'Voor patiënten, en voor wie voor hen zorgt.',
  'signIn.passkey': 'Inloggen met een passkey',
  'signIn.provider': 'Inloggen met {label}',
  'signIn.noPasskeys':
    'Passkeys werken niet op dit adres. Ze vragen om een beveiligd adres met een naam.',
  'signIn.firstTime': 'Voor het eerst hier?',
  'signIn.useInvitation': 'Gebruik uw uitnodiging',
  'signIn.lost': 'Passkey kwijt? Vraag uw ziekenhuis of praktijk om een nieuwe uitnodiging.',
  'farewell.signed-out': 'U bent uitgelogd.',
  'farewell.ended': 'U bent niet meer ingelogd. Log opnieuw in om verder te gaan.',
  'farewell.erased': 'Uw gegevens en uw account zijn gewist.',
  'demo.title': 'Probeer de demo',
  'demo.lead': 'Iedereen hier is verzonnen. Kies wie u bent.',
  'demo.persona':
    '{id, select, patient {Patiënt} doctor {Arts: zoek {patient} op} nurse {Verpleegkundige: zoek {patient} op} researcher {Onderzoeker} clerk {Medewerker van de toestemmingsbalie} officer {Privacyfunctionaris} other {Beheer}}',

  'invitation.title': 'Gebruik uw uitnodiging',
  'invitation.lead': 'Typ de code uit uw brief.',
  'invitation.code': 'Uitnodigingscode',
  'invitation.toSignIn': 'Ik heb al eerder ingelogd',
  'invitation.welcome': 'Welkom, {name}',
  'invitation.from':
    '{institution} nodigt u uit {kind, select, patient {om over uw gegevens te beslissen} processor {op uw werkplek} other {als beheerder}}.',
  'invitation.whatIsPasskey':
    'U logt in met een passkey: de vingerafdruk, het gezicht of de pincode waarmee u dit apparaat ontgrendelt. U hoeft geen wachtwoord te onthouden.',
  'invitation.setUp': 'Passkey instellen',
  'invitation.notYou':
    'Bent u dit niet? Stop dan hier en meld het aan de afzender van de uitnodiging.',

  'account.lead': 'Alle manieren om in uw account te komen. Verwijder wat u niet herkent.',
  'passkey.title': 'Passkeys en gekoppelde accounts',
  'passkey.lead': 'Met een tweede passkey kunt u er ook in als u een apparaat kwijtraakt.',
  'passkey.add': 'Passkey toevoegen',
  'passkey.nameHint': 'Om hem aan te herkennen, zoals ‘Mijn telefoon’.',
  'passkey.none': 'U hebt er nog geen.',
  'token.title': 'API-tokens',
  'token.lead': 'Voor programma’s die namens u handelen.',
  'token.add': 'Nieuw token',
  'token.make': 'Token maken',
  'token.made': 'Uw token',
  'token.none': 'U hebt er geen.',
  'token.once': 'Kopieer het nu. Het wordt niet opnieuw getoond.',
  'token.power': 'Wie een token heeft, kan alles wat u kunt.',
  'token.until': 'Laatste dag (optioneel)',
  'credential.kind': '{kind, select, passkey {Passkey} oidc {Gekoppeld account} other {Token}}',
  'credential.current': 'Nu in gebruik',
  'credential.made': 'Toegevoegd op {day}',
  'credential.used': 'Laatst gebruikt {moment}',
  'credential.expires': 'Verloopt {moment}',
  'credential.remove': '‘{name}’ verwijderen?',
  'credential.removeText':
    'Dit werkt dan direct niet meer{current, select, true {, en u wordt uitgelogd} other {}}.',
  'credential.removed': '‘{name}’ is verwijderd.',
  'credential.last':
    'Dit is uw laatste manier om in te loggen. U hebt dan een nieuwe uitnodiging nodig.',
  'signIns.title': 'Waar u bent ingelogd',
  'signIns.lead': 'Wie niets doet, wordt vanzelf uitgelogd.',
  'signIns.current': 'Deze browser',
  'signIns.end': 'Daar uitloggen',
  'signIns.ended': 'Die browser is uitgelogd.',
  'signIns.unknown': 'Onbekende browser',
};
