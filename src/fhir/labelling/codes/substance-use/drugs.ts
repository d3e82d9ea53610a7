// Model-labelled.
import { termList } from '../term-list.js';

/** By the stem that their English, Dutch and German names share. A salt may follow without a blank. */
const ingredients = termList(`
  3 mmc, 4 mmc, acamprosa*, ayahuasca*, benzoylecgonin*, buprenorfin*, buprenorphin*,
  calcium carbimide, cannabinoid*, cannabinol*, cannabis*, chlormethiazol*, clomethiazol*, cocain*,
  crystal meth, diacetylmorphin*, diamorphin*, disulfiram*, ecstasy*, flakka, gamma hydroxybut*,
  gammahydroxybut*, hallucinogen*, hashish*, heroin*, ibogain*, kokain*, kratom, levacetylmethadol*,
  levomethadon*, lofexidin*, lysergi*, marihuana*, marijuana*, mdma, mephedron*, mescalin*,
  metadona*, metamfetamin*, metamphetamin*, methadon*, methamfetamin*, methamphetamin*,
  methaqualon*, methylenedioxy*, nalmefe*, naloxon*, naltrexon*, ondelopran*, phencyclidin*,
  psilocyb*, tetrahydrocannabinol*,
`);

/** As sold in the US, the UK, the Netherlands and Germany. */
const brands = termList(`
  adepend, antabus, antabuse, britlofex, brixadi, bunavail, buvidal, campral, compensan, diaphin,
  distraneurin, dolophine, espranor, evzio, heminevrin, kloxxado, lucemyra, methaddict, methadose,
  methaliq, nalorex, narcan, nemexin, nyxoid, opvee, physeptone, polaflux, polamidon, prenoxad,
  probuphine, selincro, sixmo, sublocade, suboxone, substitol, subutex, symoron, vivitrol, zimhi,
  zubsolv,
`);

export const drugs = [...ingredients, ...brands];

/** Outside the name of a medication, these mean a person or another thing. */
export const medicationTerms = termList(`
  refusal, revia,
`);
