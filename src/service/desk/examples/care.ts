import type { z } from 'zod';
import type { formInput } from '../../../contract/forms/inputs.js';
import { exampleText } from './notice.js';

const forCare = { role: 'care-staff', purpose: 'care', years: 10 };

export const care: z.input<typeof formInput> = {
  id: 'care',
  title: 'Sharing your records for your care',
  language: 'en',
  text: exampleText(
    'en',
    'The people who treat you can do so more safely when they know your diagnoses, your medicines and your results. With this form you let care staff see those, here and at the other institutions that take part.',
    'You are free to say no, and you will still be treated. Staff may then have to ask you more, or repeat a test. You can see who has looked at your records, in the portal or at the desk.',
  ),
  parts: [
    {
      id: 'records',
      title: 'Care staff may see my records',
      rules: [{ ...forCare, except: [{ dataType: 'sensitive' }] }],
    },
    {
      id: 'sensitive',
      title: 'They may also see my sensitive records',
      optional: true,
      rules: [{ ...forCare, dataType: 'sensitive', except: [{ dataType: 'very-restricted' }] }],
    },
  ],
  translations: [
    {
      language: 'nl',
      title: 'Uw gegevens delen voor uw zorg',
      text: exampleText(
        'nl',
        'Wie u behandelt, kan dat veiliger doen met kennis van uw diagnoses, uw medicijnen en uw uitslagen. Met dit formulier laat u zorgverleners die inzien, hier en bij de andere deelnemende instellingen.',
        'U mag nee zeggen en wordt dan gewoon behandeld. Zorgverleners moeten u dan misschien meer vragen, of een onderzoek herhalen. In het portaal of aan de balie kunt u zien wie uw gegevens heeft ingezien.',
      ),
      parts: {
        records: 'Zorgverleners mogen mijn gegevens inzien',
        sensitive: 'Zij mogen ook mijn gevoelige gegevens inzien',
      },
    },
    {
      language: 'de',
      title: 'Freigabe Ihrer Unterlagen für Ihre Versorgung',
      text: exampleText(
        'de',
        'Wer Sie behandelt, kann das sicherer tun, wenn Ihre Diagnosen, Medikamente und Befunde bekannt sind. Mit diesem Formular erlauben Sie dem behandelnden Personal, sie einzusehen, hier und in den anderen beteiligten Einrichtungen.',
        'Sie dürfen Nein sagen und werden trotzdem behandelt. Das Personal muss dann vielleicht mehr nachfragen oder eine Untersuchung wiederholen. Im Portal oder am Schalter erfahren Sie, wer Ihre Unterlagen eingesehen hat.',
      ),
      parts: {
        records: 'Behandelndes Personal darf meine Unterlagen einsehen',
        sensitive: 'Das gilt auch für meine sensiblen Unterlagen',
      },
    },
  ],
};
