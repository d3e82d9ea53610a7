import type { forms as english } from '../en/forms.js';
import type { Translation } from '../words.js';

export const forms: Translation<typeof english> = {
  'outdated.title': 'Sommige toestemmingsformulieren moeten opnieuw worden geïmporteerd',
  'outdated.text':
    'Een eerdere versie heeft ze mogelijk verkeerd gelezen. Tot ze opnieuw zijn geïmporteerd, kan wat er gedeeld wordt afwijken van wat deze patiënten hebben ondertekend.',
  'outdated.growing': 'Het knooppunt zoekt nog, dus er kunnen er meer zijn.',
  'outdated.which': 'Welke patiënten en formulieren',
};
