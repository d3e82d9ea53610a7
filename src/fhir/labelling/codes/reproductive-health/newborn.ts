// Model-labelled. A newborn's state and care. In the record of a grown person these tell of her child.
import { eachWithEach, termList } from '../term-list.js';

const english = termList(`
  newborn*, new born, neonat*, perinatal*, apgar*, prematurity, extreme immaturity, very premature,
  meconium, caput succedaneum, cephalhematoma, cephalhaematoma, cephalohematoma, omphalitis,
  umbilical sepsis, umbilical stump, cord stump, birthweight, notification of birth, new birth,
  born before admission, born outside hospital, born in hospital, infant feeding, infant death,
  bottle feed*, establish feeding, health visitor child, child examination, child not examined,
  child <n> week exam*, child <n> to <n> week exam*, child <n> day exam*, <n> week examination,
  <n> day examination, grunting baby, large baby, coping with baby,
`);

const dutch = termList(`
  pasgeboren*, neonaat, geboortegewicht*, geboortetrauma*, geboorteletsel*, couveuse*, hielprik*,
  dysmatu*, prematuriteit,
`);

const german = termList(`
  *neugeboren*, frühgeboren*, geburtsgewicht*, geburtsverletzung*, geburtstrauma*, mekonium*,
`);

const afterBirth = termList(`
  asphyxia, dislocation, examination, fracture, hc, head circumference, injur*, length, plexus,
  trauma, weight,
`);

export const parentTerms = [
  ...english,
  ...dutch,
  ...german,
  ...eachWithEach(['birth'], afterBirth),
  ...eachWithEach(['baby'], termList('bw, female, male, normal, premature')),
  ...eachWithEach(termList('premature, preterm, term'), ['baby', 'infant']),
];
