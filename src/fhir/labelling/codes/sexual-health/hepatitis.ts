// Model-labelled. Infection with hepatitis B, C or D, which sex and shared needles pass on. The name
// alone is enough for B only in a diagnosis: nearly everyone is vaccinated or tested.
import { eachWithEach, termList } from '../term-list.js';

const names = termList('hepatitis b, hep b, hbv, hepatitis d, hepatitis delta, virushepatitis b');

const before = termList(`
  acute, akute*, chronic, chronisch*, viral, virale, active, carrier of, history of, known,
  drager van, due to, caused by, congenital, h o, exposure to, reactivat*, occult, fulminant,
  akute delta, keimträger der,
`);

const after = termList(`
  infect*, infekt*, virus infect*, virusinfe*, carrier*, drager*, träger*, positiv*, positief,
  cirrho*, with, without, treatment*, virus träger*, virus dna, dna, viral load, viruslast,
  genotyp*, reactivat*, screening positiv*, surface antigen positiv*, surface antigen detected,
  surface antig ve, e antigen*, e ag, coinfect*, co infect*, related, associated,
`);

const others = termList(`
  hepatitis c, hep c, hcv, virushepatitis c, type b viral hepatitis, type c viral hepatitis,
  delta agent, hbsag positi*, hbeag positi*, hepatitis be antigen*, delta virus*, deltavirus*, hdv,
  hepatitis type b, hepatitis type c, serum hepatitis,
`);

const drugs = termList(`
  *asvir, *buvir, *previr, adefovir*, bulevirtid*, clevudin*, entecavir*, ribavirin*, telbivudin*,
  baraclude, copegus, daklinza, epclusa, harvoni, hepcludex, hepsera, maviret, mavyret, rebetol,
  sebivo, sovaldi, vemlidy, viekirax, vosevi, zeffix, zepatier,
`);

export const diagnosisTerms = names;

/** Systems also keep these in the list of problems. */
export const prevention = [
  ...eachWithEach(names, termList('vaccin*, immuni*, impf*, non immune, immune')),
  ...eachWithEach(termList('vaccin* against, immuni* against, immune to, impfung gegen'), names),
];

export const hepatitis = [
  ...eachWithEach(before, names),
  ...eachWithEach(names, after),
  ...others,
  ...drugs,
];
