// Model-labelled. Kinds of personality and of behaviour, which count only beside that word.
import { eachWithEach, termList } from '../term-list.js';

const kinds = termList(`
  addictive, affective, aggressive, amoral, anxious, asocial, asthenic, avoidant, borderline,
  dependent, eccentric, explosive, fanatic, immature, impulsive, inadequate, infantile, introverted,
  labile, manipulative, multiple, organic, passive, pathological, quarrelsome, querulant,
  self defeating, unstable,
`);

const conduct = termList(
  'abnormal, abusive, bizarre, destructive, disturbed, impulsive, problem, problematic, violent',
);

export const personality = [
  ...eachWithEach(kinds, ['personalit*']),
  ...eachWithEach(conduct, ['behavio*']),
];
