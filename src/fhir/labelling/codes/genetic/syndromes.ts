// Model-labelled. Inherited syndromes, by whom they are named after and by the shape of their names.
import { eachWithEach, termList } from '../term-list.js';

/** Most are also surnames, so they count only as the name of a disease. */
const eponyms = termList(`
  aarskog, aicardi, alexander, allan herndon dudley, alpers, alstrom, andersen tawil, antley bixler,
  apert, bannayan riley ruvalcaba, barth, bartter, bassen kornzweig, batten, bernard soulier,
  bethlem, birt hogg dube, blau, bloom, borjeson forssman lehmann, bourneville, bruton, byler,
  camurati engelmann, canavan, carney, carpenter, chediak higashi, clouston, cockayne, coffin lowry,
  coffin siris, cohen, conradi hunermann, cori, costello, cowden, crigler najjar, crouzon,
  currarino, danon, darier, de vaal, dejerine sottas, dent, denys drash, dubin johnson, dubowitz,
  ellis van creveld, emery dreifuss, fabry anderson, farber, feingold, floating harbor, fraser,
  frasier, freeman sheldon, fryns, fukuyama, galloway mowat, gardner, gilbert, gitelman, glanzmann,
  goltz, gorlin, greig, griscelli, hailey hailey, hajdu cheney, hallermann streiff,
  hallervorden spatz, hartnup, hermansky pudlak, holt oram, hunter, hurler, hutchinson gilford,
  jacobsen, jervell and lange nielsen, jeune, johanson blizzard, joubert, kabuki, kearns sayre,
  kennedy, kleefstra, koolen de vries, kostmann, krabbe, kugelberg welander, lafora, langer giedion,
  laron, larsen, laurence moon, laurence moon biedl, legius, leigh, leopard, leri weill,
  lesch nyhan, liddle, lowe, lucey driscoll, machado joseph, maroteaux lamy, marshall, mcardle,
  mccune albright, mckusick kaufman, meckel gruber, menkes, meulengracht, miller dieker, milroy,
  morquio, mowat wilson, muckle wells, muenke, muir torre, nager, netherton, nezelof, noonan,
  norrie, ollier, omenn, opitz, osler, osler weber rendu, pallister hall, pallister killian,
  papillon lefevre, pearson, pelizaeus merzbacher, pendred, perrault, phelan mcdermid, pitt hopkins,
  pompe, potocki lupski, proteus, refsum, rendu osler, rett, riley day, roberts, robinow,
  romano ward, rothmund thomson, rotor, rubinstein taybi, russell silver, ruvalcaba myhre smith,
  saethre chotzen, salla, sandhoff, sanfilippo, scheie, schinzel giedion, schwartz jampel, seckel,
  segawa, senior loken, shprintzen, shprintzen goldberg, shwachman diamond, silver russell,
  simpson golabi behmel, sjogren larsson, sly, sotos, steinert, stickler, strumpell lorrain,
  sturge weber, swyer, tangier, tarui, thomsen, timothy, townes brocks, ullrich,
  unverricht lundborg, usher, van der woude, vohwinkel, von gierke, von recklinghausen, waardenburg,
  wagr, walker warburg, weaver, weill marchesani, werner, wiedemann steiner, williams,
  williams beuren, wolcott rallison, wolf hirschhorn, wolfram, wolman, zellweger,
`);

const diseases = termList('disease, s disease, syndrom*, s syndrome, syndroom, krankheit');

/** A syndrome without an eponym is named for its features, and these are nearly always inherited. */
const features = termList(`
  *dactyly, *daktylie, *melia, microcephaly, macrocephaly, microphthalmia, coloboma, deafness,
  dwarfism, short stature, dysmorphism, overgrowth, hypogonadism, intellectual disability,
  cleft palate, contracture, pterygium, malformation, anomalies, neurocutaneous, *digital,
  predisposition, breakage, progeroid, autoinflammatory, duplication,
`);

const kinds = termList(`
  *dysostos*, *osteodysplas*, *dyschondrosteos*, *thiodystroph*, *lissencephal*, *lissenzephal*,
  pontocerebellar hypoplas*, primordial dwarfism, amelogenesis imperfecta,
  dentinogenesis imperfecta, dentin dysplasia, palmoplantar keratoderma, erythrokeratoderm*,
  epidermolytic, piebaldism, monilethrix, aniridia, achromatopsia, distal arthrogryposis,
  nail patella, orofaciodigital, oro facial digital, otopalatodigital, oculocerebro*, branchio oto*,
  branchiooto*, trichorhinophalangeal, cardiofaciocutaneous, cherubism, fibrodysplasia ossificans,
  nephronophthis*, ciliopath*, channelopath*, laminopath*, rasopath*, dystrophinopath*,
  *glycanopath*, interferonopath*, distal myopath*, myofibrillar myopath*, paramyotonia,
  hyperekplexia, episodic ataxia, spastic ataxia, dopa responsive dystonia,
  progressive myoclon* epilep*, developmental and epileptic encephalopath*, brain iron accumulation,
  neuroaxonal dystroph*, giant axonal, vanishing white matter, neuroacanthocytosis,
  choreoacanthocytosis, progressive external ophthalmoplegia, thrombasthen*, gray platelet,
  grey platelet, *fehlbildungssyndrom*, neurodevelopmental disorder with,
  neurodevelopmental syndrome,
`);

const skeletal = termList(`
  *melic, acromicric, metatropic, geleophysic, spondylo*, cranio*, kniest, osteoglophonic,
`);

/** As a diagnosis, these need no "disease" after them. */
export const diagnosisTerms = termList('gaucher, huntington, recklinghausen, steinert');

export const syndromes = [
  ...kinds,
  ...eachWithEach(eponyms, diseases),
  ...eachWithEach(termList('morbus, syndroom van, ziekte van'), eponyms),
  ...eachWithEach(features, ['syndrom*']),
  ...eachWithEach(skeletal, ['dysplasi*']),
];
