// Model-labelled. Infection with hepatitis B, C or D, which sex and shared needles pass on. The name
// alone is not enough for B: nearly everyone is vaccinated or tested.
import { eachWithEach, termList } from '../term-list.js';

const names = termList('hepatitis b, hep b, hbv, hepatitis d, hepatitis delta, virushepatitis b');

const before = termList(`
  acute, akute*, chronic, chronisch*, viral, virale, active, carrier of, history of, known,
  drager van, due to, caused by,
`);

const after = termList(`
  infect*, infekt*, virus infect*, virusinfe*, carrier*, drager*, träger*, positiv*, positief,
  cirrho*, with, without,
`);

const others = termList(`
  hepatitis c, hep c, hcv, virushepatitis c, type b viral hepatitis, type c viral hepatitis,
  delta agent, hbsag positi*, hbeag positi*,
`);

const drugs = termList(`
  *asvir, *buvir, *previr, adefovir*, bulevirtid*, clevudin*, entecavir*, ribavirin*, telbivudin*,
  baraclude, copegus, daklinza, epclusa, harvoni, hepcludex, hepsera, maviret, mavyret, rebetol,
  sebivo, sovaldi, vemlidy, viekirax, vosevi, zeffix, zepatier,
`);

export const hepatitis = [
  ...eachWithEach(before, names),
  ...eachWithEach(names, after),
  ...others,
  ...drugs,
];
