import { expect, it } from 'vitest';
import { likenessOf } from './names.js';

const read = (text) => {
  const [given, family] = text.split('/');
  return [family === undefined ? { family: given } : { given, family }];
};

it.each([
  ['Anna/de Vries', 'A./Vries, de', 'same'],
  ['Anna Maria/Jansen', 'JANSEN, ANNA', 'same'],
  ['A.M./J.', 'Anna Maria/Jansen', 'same'],
  ['Jürgen/Müller', 'Juergen/Mueller', 'same'],
  ['Юрий/Чайковский', 'Juri/Tschaikowski', 'same'],
  ['Γιώργος/Παπαδόπουλος', 'Giorgos/Papadopoulos', 'same'],
  ['محمد/حسن', 'Muhammad/Hassan', 'same'],
  ['小明/王', 'Xiaoming/Wang', 'same'],
  ["Siobhán/O'Brien", 'Siobhan/Obrien', 'same'],
  ['Agustín529/Fonseca12', 'Agustin Fonseca', 'same'],
  ['Anna/Jansen', 'Anna/Bakker', 'related'],
  ['Anna Jansen', 'Berta Jansen', 'related'],
  ['Anna/Jansen', 'Berta/Jansen', 'sibling'],
  ['Anna/van der Berg', 'Piet/van der Molen', 'different'],
  ['J./Smit', 'Jan/Visser', 'different'],
  ['Greta/Holm', 'Emil/Varga', 'different'],
  ['Name unknown', 'Emil/Varga', 'unknown'],
])('%s and %s are %s', (one, other, likeness) => {
  expect([likenessOf(read(one), read(other)), likenessOf(read(other), read(one))]).toEqual([
    likeness,
    likeness,
  ]);
});
