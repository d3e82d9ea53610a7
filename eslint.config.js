import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import hooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';
import noImportCircles from './scripts/no-import-circles.js';

/** A folder may import from those before it, never from those after it. */
const layers = [
  'input',
  'table',
  'attestation',
  'consent',
  'wording',
  'print',
  'contract',
  'sealing',
  'evidence',
  'ledger',
  'fhir',
  'service',
  'http',
  'client',
  'demo',
  'network',
  'cli',
];

/** These must give the same answer on every endorser: no clock, randomness or I/O. */
const pure = ['attestation', 'consent', 'contract', 'fhir'];

const impureImports = [
  { regex: '^node:(?!crypto$|module$)', message: 'A pure layer does no I/O.' },
  { regex: '^node:crypto$', importNamePattern: '^(random|generate)', message: 'Use the seed.' },
];

const importRules = layers.map((layer, index) => ({
  files: [`src/${layer}/**/*.ts`],
  ignores: ['**/*.test.ts'],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          ...layers.slice(index + 1).map((later) => ({
            regex: `^(\\.\\./)+${later}/`,
            message: `src/${layer} comes before src/${later}.`,
          })),
          ...(pure.includes(layer) ? impureImports : []),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist'] },
  { languageOptions: { globals: globals.node } },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }] } },
  {
    files: ['src/**/*.ts', 'bench/**/*.ts', 'portal/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    extends: [ts.configs.strictTypeChecked, ts.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { placet: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'placet/no-import-circles': 'error',
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  importRules,
  {
    files: ['portal/src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts'],
    extends: [hooks.configs.flat.recommended],
    rules: {
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'no-restricted-syntax': [
        'error',
        { selector: '[name="dangerouslySetInnerHTML"]', message: "Users' text stays text." },
      ],
    },
  },
  {
    files: pure.map((layer) => `src/${layer}/**/*.ts`),
    ignores: ['**/*.test.ts'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'fetch', 'setTimeout', 'performance'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now' },
        { object: 'DateTime', property: 'now' },
        { object: 'Math', property: 'random' },
      ],
    },
  },
);
