import type { leavers as english } from '../en/leavers.js';
import type { Translation } from '../words.js';

export const leavers: Translation<typeof english> = {
  'standing.shutOut': 'Buitengesloten',
  'shutOut.do': 'Buitensluiten',
  'shutOut.ask': '{name} buitensluiten?',
  'shutOut.done': '{name} is buitengesloten.',
  'shutOut.letIn': 'Weer toelaten',
  'shutOut.processor.signIns':
    'De sessies, passkeys, tokens, openstaande uitnodiging en webhook van deze persoon vervallen meteen.',
  'shutOut.processor.roles': 'Alle rollen vervallen, ook bij andere instellingen.',
  'shutOut.processor.deletions':
    'Wat deze persoon heeft opgehaald, moet worden verwijderd. U ziet en bevestigt dat onder ‘Verwijderen na vertrek’.',
  'shutOut.processor.return':
    'Met een nieuwe uitnodiging laat u deze persoon weer toe, zonder rollen.',
  'shutOut.administrator.you':
    'Dit bent u zelf. U wordt uitgelogd, en kunt zonder nieuwe uitnodiging niet meer inloggen.',
  'shutOut.administrator.signIns':
    'De sessies, passkeys en tokens van deze persoon vervallen meteen.',
  'shutOut.administrator.invitations':
    'Openstaande uitnodigingen aan en van deze persoon vervallen, ook die aan patiënten.',
  'shutOut.administrator.webhook':
    'De webhook van de instelling stopt, als deze persoon die heeft ingesteld of als niet bekend is wie dat deed.',
  'shutOut.administrator.shared':
    'Het eigen token van de instelling blijft werken. Kent deze persoon het, vraag de systeembeheerder dan om een nieuw.',
  'administrators.title': 'Beheerders',
  'administrators.lead': 'Wie namens uw instelling kan handelen, of daarvoor is uitgenodigd.',
  'administrators.you': 'U',
  'leavers.title': 'Verwijderen na vertrek',
  'leavers.lead':
    'Wat de mensen die u hebt buitengesloten moeten verwijderen. Zorg dat elke kopie weg is en bevestig dat. De patiënt ziet dat u dat deed.',
  'leavers.row': '{name}: {records}',
  'leavers.statement': 'Ik heb vastgesteld dat elke kopie van deze gegevens is verwijderd.',
  'entry.shutOutProcessor': '{actor} sloot {processor} buiten.',
  'entry.processor.shutOutProcessor': '{actor} sloot u buiten.',
  'entry.shutOutAdministrator': '{actor} sloot de beheerder {invitee} buiten.',
  'entry.confirmForLeaver':
    '{actor} bevestigde de verwijdering van {count, plural, one {# gegeven} other {# gegevens}}, opgehaald door {processor}.',
};
