// The policies and their periods are those of the broad consent of Germany's Medical Informatics
// Initiative (MII). The words are not: this is not its approved text.
import type { z } from 'zod';
import type { formInput } from '../../../contract/forms/inputs.js';
import * as mii from '../../../fhir/consent/policies.js';
import { exampleText } from './notice.js';

const codes = (...policies: number[]) => policies.map(mii.codingOf);

const forResearch = {
  role: 'research-staff',
  purpose: 'medical-research',
  except: [{ dataType: 'identity' }, { dataType: 'very-restricted' }],
  years: 30,
};

export const research: z.input<typeof formInput> = {
  id: 'research',
  title: 'Using your data for medical research',
  language: 'en',
  check: true,
  text: exampleText(
    'en',
    'Research on the records of many patients helps to find diseases earlier and to treat them better. We ask whether researchers may use yours. Which questions they will study is not known today.',
    'Researchers get your data under a code, without your name. Someone who knows much about you could still recognise you in it. Taking part is unlikely to help you yourself, and saying no changes nothing about your care.',
    'You can withdraw at any time, without a reason. Researchers then get nothing more, and are told to delete what they have. Results that are already published stay.',
  ),
  parts: [
    {
      id: 'data',
      title: 'Researchers may use the data of my care in the next five years',
      codes: codes(mii.COLLECT, mii.STORE, mii.USE),
      rules: [{ ...forResearch, data: 'new', dataYears: 5 }],
    },
    {
      id: 'earlier-data',
      title: 'They may also use the data of my earlier care',
      optional: true,
      codes: codes(mii.STORE_EARLIER, mii.USE_EARLIER),
      rules: [{ ...forResearch, data: 'earlier' }],
    },
    {
      id: 'contact',
      title: 'You may contact me about further studies',
      optional: true,
      codes: codes(29),
      rules: [],
    },
    {
      id: 'findings',
      title: 'You may tell me of findings that matter for my health',
      optional: true,
      codes: codes(31),
      rules: [],
    },
  ],
  translations: [
    {
      language: 'de',
      title: 'Nutzung Ihrer Daten für die medizinische Forschung',
      text: exampleText(
        'de',
        'Forschung mit den Unterlagen vieler Menschen hilft, Krankheiten früher zu erkennen und besser zu behandeln. Wir fragen Sie, ob Forschende Ihre Unterlagen nutzen dürfen. Welche Fragen sie untersuchen werden, steht heute nicht fest.',
        'Forschende erhalten Ihre Daten unter einem Code, ohne Ihren Namen. Wer viel über Sie weiß, könnte Sie darin dennoch erkennen. Sie selbst haben von der Teilnahme wohl keinen Vorteil, und ein Nein ändert nichts an Ihrer Behandlung.',
        'Sie können jederzeit und ohne Grund widerrufen. Forschende erhalten dann nichts mehr und werden aufgefordert, Erhaltenes zu löschen. Veröffentlichte Ergebnisse bleiben bestehen.',
      ),
      parts: {
        data: 'Forschende dürfen die Daten meiner Behandlung in den nächsten fünf Jahren nutzen',
        'earlier-data': 'Das gilt auch für die Daten meiner früheren Behandlung',
        contact: 'Sie dürfen mich wegen weiterer Studien ansprechen',
        findings: 'Sie dürfen mir Befunde mitteilen, die für meine Gesundheit wichtig sind',
      },
    },
    {
      language: 'nl',
      title: 'Uw gegevens gebruiken voor medisch onderzoek',
      text: exampleText(
        'nl',
        'Onderzoek met de gegevens van veel patiënten helpt ziekten eerder te vinden en beter te behandelen. Wij vragen of onderzoekers de uwe mogen gebruiken. Welke vragen zij gaan onderzoeken, is nu nog niet bekend.',
        'Onderzoekers krijgen uw gegevens onder een code, zonder uw naam. Wie veel van u weet, zou u er toch in kunnen herkennen. Meedoen helpt uzelf waarschijnlijk niet, en nee zeggen verandert niets aan uw zorg.',
        'U kunt uw toestemming altijd zonder reden intrekken. Onderzoekers krijgen dan niets meer en moeten verwijderen wat zij hebben. Resultaten die al zijn gepubliceerd, blijven bestaan.',
      ),
      parts: {
        data: 'Onderzoekers mogen de gegevens van mijn zorg in de komende vijf jaar gebruiken',
        'earlier-data': 'Zij mogen ook de gegevens van mijn eerdere zorg gebruiken',
        contact: 'U mag mij benaderen voor ander onderzoek',
        findings: 'U mag mij uitkomsten vertellen die belangrijk zijn voor mijn gezondheid',
      },
    },
  ],
};
