import type { signing as english } from '../en/signing.js';
import type { Translation } from '../words.js';

export const signing: Translation<typeof english> = {
  'kind.consent': 'Toestemming',
  'kind.refusal': 'Weigering',
  'kind.withdrawal': 'Intrekking',
  'way.portal': 'In het portaal',
  'way.tablet': 'Op een tablet',
  'way.paper': 'Op papier',
  'forms.title': 'Formulieren',
  'forms.none': 'Er zijn geen formulieren',
  'forms.retired': 'Niet meer in gebruik',
  'forms.version': 'Versie {version}',
  'myForms.lead': 'Waarvoor uw instelling toestemming vraagt, en wat u hebt ondertekend.',
  'myForms.read': 'Lezen',
  'myForms.consent':
    '{hasAgreed, select, true {Lezen en opnieuw ondertekenen} other {Lezen en ondertekenen}}',
  'myForms.refusal': 'Weigeren',
  'myForms.withdrawal': 'Intrekken',

  'standing.not-asked': '{reader, select, desk {Niet gevraagd} other {Niet beantwoord}}',
  'standing.unchecked': 'Wacht op controle',
  'standing.agreed': 'Toegestemd',
  'standing.declined': 'Geweigerd',
  'standing.withdrawn': 'Ingetrokken',
  'standing.expired': 'Verlopen',
  'askAgain.not-asked': 'Vraag het de patiënt.',
  'askAgain.faulty':
    '{reader, select, desk {Vraag opnieuw:} other {U kunt opnieuw ondertekenen:}} het ondertekende formulier bevat een fout.',
  'askAgain.expired':
    '{reader, select, desk {Vraag opnieuw:} other {U kunt opnieuw ondertekenen:}} de toestemming is verlopen.',
  'askAgain.expires-soon':
    '{reader, select, desk {Vraag opnieuw:} other {U kunt opnieuw ondertekenen:}} de toestemming verloopt binnenkort.',
  'askAgain.new-version':
    '{reader, select, desk {Vraag opnieuw:} other {U kunt opnieuw ondertekenen:}} er is een nieuwe versie.',

  'sheet.kind': 'Soort formulier',
  'sheet.language': 'Taal',
  'sheet.version': 'Versie',
  'sheet.ticked': '{isTicked, select, true {Aangekruist:} other {Niet aangekruist:}}',
  'sheet.saysNo': 'Er is niets aangekruist. Als u nu ondertekent, zegt u nee tegen alles.',
  'sheet.needs': 'De andere onderdelen tellen alleen samen met ‘{part}’.',
  'sheet.tickIt': 'Kruis dat onderdeel ook aan, of haal uw kruisjes weg.',
  'sign.signature': 'Handtekening',
  'sign.draw': 'Teken in het vak',
  'sign.name': 'Uw volledige naam, als handtekening',
  'sign.drawInstead': 'Liever een handtekening tekenen',
  'sign.typeInstead': 'Liever uw naam typen',
  'sign.clear': 'Opnieuw beginnen',
  'sign.missing': 'Teken hier, of typ uw naam.',
  'sign.submit': 'Ondertekenen',
  'sign.done': 'Het formulier is ondertekend.',
  'sign.forHer': 'U ondertekent namens {name}, met uw eigen naam.',
  'sign.willBeChecked':
    'Uw toestemming telt zodra de instelling het formulier heeft gecontroleerd. Een nee telt meteen.',
  'signer.until': 'Eindigt uiterlijk op',

  'signed.title': 'Ondertekende formulieren',
  'signed.none': 'Er is er geen ondertekend.',
  'signed.noToAll': 'Niets aangekruist, dus nee tegen alles',
  'signed.open': 'Openen',
  'signed.copy': 'Kopie (pdf)',
  'signed.scan': 'Scan downloaden',
  'signed.on': 'Ondertekend op {day}',
  'signed.by': 'Ondertekend door {signer}',
  'signed.signer':
    '{name} ({relation, select, proxy {gemachtigde} guardian {wettelijk vertegenwoordiger} other {{relation}}})',
  'signed.for': 'Patiënt',
  'signed.who': 'Ondertekend door',
  'signed.when': 'Ondertekend op',
  'signed.how': 'Hoe',
  'signed.typed': 'Getypt als ‘{name}’',
  'signed.history': 'Geschiedenis',
  'signed.hindered': 'Het formulier is ingevoerd, maar staat niets extra toe',
  'signed.unchecked': 'Wacht op controle',
  'signed.unchecked.means': 'Tot dan telt alleen wat het weigert.',
  'signed.faulty': 'Bevat een fout',
  'signed.faulty.means': 'Tot die is hersteld, telt alleen wat het weigert.',
  'signed.invalidating': 'Ongeldig, wacht op controle',
  'signed.invalidating.means': 'Het staat niets toe. Wat het weigert, telt tot de controle.',
  'signed.invalid': 'Ongeldig',
  'signed.invalid.means': 'Het staat niets toe.',
  'signed.in-doubt': 'Twijfelgeval',
  'signed.in-doubt.means':
    'Het is ondertekend toen twee dossiers waren samengevoegd, en kan van elk van beiden zijn. Verklaar het ongeldig en voer het voor de juiste persoon in.',
  'person.born': '{name}, geboren op {day}',
  'act.taken': 'Ingevoerd',
  'act.corrected': 'Gecorrigeerd',
  'act.passed': 'Gecontroleerd en goedgekeurd',
  'act.faulted': 'Er is een fout gevonden',
  'act.invalidated': 'Ongeldig verklaard',
  'act.parted': 'De samenvoeging van twee dossiers is ongedaan gemaakt',
  'act.before': 'Daarvoor: {what}',
  'act.ticks': '{count, plural, =0 {Niets aangekruist} other {Aangekruist: {parts}}}',
  'act.scan': 'Eerdere scan downloaden',

  'keep.do': 'Bewaren op wettelijke grond',
  'keep.text':
    'Alleen als de wet u verplicht het te bewaren. U krijgt geen toegang terug, en moet het na die dag verwijderen.',
  'keep.which': 'Wettelijke grond',
  'keep.lastDay': 'Bewaard tot en met',
  'keep.submit': 'De patiënt inlichten',
  'keep.until': 'Bewaard tot en met {day}',
  'keep.ground': 'Wettelijke grond voor het bewaren: {ground}',

  'entry.officer': '{officer} van {actor}',
  'entry.explanation':
    '{action, select, keepOnLegalGround {Wettelijke grond} other {Reden}}: {text}',
  'entry.patient.takeForm':
    '{actor} voerde uw {answer, select, consent {keuzes} refusal {weigering} other {intrekking}} op het formulier ‘{form}’ in.',
  'entry.patient.signForm':
    'U ondertekende uw {answer, select, consent {keuzes} refusal {weigering} other {intrekking}} op het formulier ‘{form}’.',
  'entry.patient.checkForm':
    '{actor} {answer, select, passed {controleerde} other {vond een fout in}} uw formulier ‘{form}’.',
  'entry.patient.correctForm': '{actor} corrigeerde de invoer van uw formulier ‘{form}’.',
  'entry.patient.invalidateForm':
    '{actor} verklaarde uw formulier ‘{form}’ ongeldig. Controleer wat u deelt.',
  'entry.patient.viewSignedForm': '{actor} bekeek uw formulier ‘{form}’.',
  'entry.patient.viewPatient':
    '{actor} zocht op wie u bent en welke formulieren u hebt ondertekend.',
  'entry.patient.stopSharing': '{actor} stopte op uw verzoek al het delen.',
  'entry.patient.resumeSharing': '{actor} hief de stop van de balie op uw delen op.',
  'entry.patient.printForPatient':
    '{actor} drukte {answer, select, overview {een overzicht van wat u deelt} trail {de lijst van wie meekeek en wat er is gedaan} other {uw hele dossier}} voor u af.',
  'entry.viewForPatient':
    '{actor} ontving {count, plural, one {# gegeven} other {# gegevens}} om voor u af te drukken.',
  'entry.keepOnLegalGround':
    '{processor} bewaart {count, plural, one {# gegeven} other {# gegevens}} op een wettelijke grond, tot en met {day}.',
  'entry.takeForm': '{actor} voerde een ondertekend formulier ‘{form}’ in.',
  'entry.signForm': 'Het formulier ‘{form}’ is in het portaal ondertekend.',
  'entry.checkForm': '{actor} controleerde een ondertekend formulier ‘{form}’.',
  'entry.correctForm': '{actor} corrigeerde een ondertekend formulier ‘{form}’.',
  'entry.invalidateForm': '{actor} verklaarde een ondertekend formulier ‘{form}’ ongeldig.',
  'entry.viewSignedForm': '{actor} bekeek een ondertekend formulier ‘{form}’.',
  'entry.viewPatient': '{actor} zocht een patiënt op.',
  'entry.stopSharing': '{actor} stopte al het delen van een patiënt.',
  'entry.resumeSharing': '{actor} hief de stop op het delen van een patiënt op.',
  'entry.printForPatient':
    '{actor} drukte {answer, select, overview {het overzicht} trail {het logboek} other {het hele dossier}} van een patiënt af.',
  'entry.publishForm': '{actor} publiceerde versie {version} van het formulier ‘{form}’.',
  'entry.retireForm': '{actor} nam het formulier ‘{form}’ uit gebruik.',
  'entry.setDuty':
    '{actor} maakte {invitee} {answer, select, clerk {baliemedewerker} privacy_officer {privacyfunctionaris} other {volledig beheerder}}.',
};
