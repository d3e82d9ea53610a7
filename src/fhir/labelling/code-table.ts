import { genetic } from './codes/genetic/index.js';
import { mentalHealth } from './codes/mental-health/index.js';
import { reproductiveHealth } from './codes/reproductive-health/index.js';
import { ordinaryLabels, routine } from './codes/routine.js';
import { sexualHealth } from './codes/sexual-health/index.js';
import { substanceUse } from './codes/substance-use/index.js';
import type { CodeTable } from './table-format.js';

export { codeTableSchema, type CodeTable } from './table-format.js';

export const DEFAULT_CODE_TABLE: CodeTable = {
  description: 'Common sensitive codes and terms. Model-labelled, and not clinically validated.',
  categories: {
    'mental-health': mentalHealth,
    'substance-use': substanceUse,
    'reproductive-health': reproductiveHealth,
    'sexual-health': sexualHealth,
    genetic,
  },
  routine,
  ordinaryLabels,
};
