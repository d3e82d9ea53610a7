// Model-labelled. Tests for drugs, which LOINC names by the substance and the property measured.
import { eachWithEach, termList } from '../term-list.js';

/** Found in the body after misuse, and hardly named otherwise. */
const traces = termList(`
  *acetylmorphin*, *acetylcodein*, *ecgonin*, cocaethylen*, eddp, ethylidene <n> <n> dimethyl*,
  *cannabinol*, ethyl sulfat*, ethyl sulphat*, norbuprenorphin*, norcocain*, normethadon*,
  *cathinon*, mitragynin*, *nitazen*, carfentan*, acetylfentan*, acetyl fentan*, furanylfentan*,
  jwh, dimethyltryptamin*, bufotenin*, psilocin*, benzylpiperazin*, *methoxyamphetamin*,
  toxicology screen*, toxicology panel*, toxicology test*, tox screen*, urine toxicology,
  urine drug*, drug test*, drug confirmation*, drugs identified, drugs tested, breathaly*,
  toxikologische* screening*, toxicologische screening*, lysergate, methylone, butylone, ethylone,
  nbome, salvinorin*, salvia divinorum, ritalinic, phenyl 2 piperidine acetate, ur 144, xlr 11,
  am 2201, mam 2201, rcs 4, *fubinaca, *pinaca, *chminaca,
`);

/** Also prescribed, so they count only as what a test looks for. A prefix names a metabolite. */
const analytes = termList(`
  *amphetamin*, anileridine, *azepam, *azolam, *barbital, barbiturate*, benzodiazepine*, butalbital,
  butorphanol, carisoprodol, chlordiazepoxide, *codeine, *codone, dipipanone, ethanol, fenetylline,
  *fentanil, *fentanyl, hydrocodeinone, hydrocodol, *ketamine, levorphanol, meprobamate,
  methylphenidate, *metrazine, *moramide, *morphine, *morphone, nalbuphine, nalorphine, narcotic*,
  opiate*, opioid*, *orex, pentazocine, *peridine, *pethidine, phentermine, *prodine, *propoxyphene,
  stimulant*, *tapentadol, *tramadol, zolpidem,
`);

/** The property, or where LOINC names a group of tests, the specimen. */
const properties = termList(`
  presence, mass, moles, identified, cutoff, screen*, confirmation, confirmatory, panel, tested,
  positive, metabolite*, measurement, creatinine, in urine, im urin, in meconium, in hair,
  in saliva, urine, urin, bld ser plas, saliva, meconium, gastric fluid, vitreous fluid, body fluid,
  exhaled gas, unknown substance, confirm method,
`);

/** The level of an antiepileptic or an anaesthetic is checked for the patient's safety. */
export const monitored = eachWithEach(
  termList(`
  phenobarbital, pentobarbital, midazolam,
`),
  properties,
);

export const toxicology = [
  ...traces,
  ...eachWithEach(analytes, properties),
  ...eachWithEach(
    analytes,
    termList(`
  free, glucuronide, <n> glucuronide, other,
`),
    properties,
  ),
  ...eachWithEach(
    termList(`
  urine, positive for, screening for, nachweis von,
`),
    analytes,
  ),
];
