import type { programs as english } from '../en/programs.js';
import type { Translation } from '../words.js';

export const programs: Translation<typeof english> = {
  'programs.title': 'Programma’s',
  'programs.lead':
    'Software die in een rol bij uw instelling gegevens leest via FHIR. Zij krijgt alleen wat patiënten toestaan.',
  'programs.none': 'U hebt geen programma geregistreerd',
  'program.register': 'Programma registreren',
  'program.register.do': 'Registreren',
  'program.nameHint': 'Patiënten zien deze naam als het hun gegevens leest.',
  'program.id': 'Client-id',
  'program.role': 'Rol',
  'program.purposeHint': 'Laat u dit leeg, dan noemt het bij elk verzoek een doel.',
  'program.anyPurpose': 'Bij elk verzoek genoemd',
  'program.scopes': 'Scopes',
  'program.scopesHint': 'Wat het ten hoogste mag lezen, zoals system/Observation.rs.',
  'program.proof': 'Hoe het inlogt',
  'program.proof.keys': 'Met een sleutel die hier is geregistreerd',
  'program.proof.key-set-url': 'Met een sleutel die het publiceert',
  'program.proof.secret': 'Met een client secret',
  'program.keys': 'De publieke sleutels, als JWK Set',
  'program.keysUnreadable': 'Dit is geen JWK Set. Plak het hele bestand.',
  'program.url': 'Het adres van de sleutels',
  'program.urlHint': 'De systeembeheerder moet die origin hebben toegestaan.',
  'program.secret': 'Het client secret',
  'program.revoked': 'Ingetrokken',
  'program.revoke': 'Intrekken',
  'program.revoke.ask': '{name} intrekken?',
  'program.revoke.text':
    'Het secret, de sleutels en de tokens vervallen meteen. Wat het heeft opgehaald, moet worden verwijderd: u ziet dat onder ‘Verwijderen na vertrek’.',
  'program.revoke.done': '{name} is ingetrokken.',
};
