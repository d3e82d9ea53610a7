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
  toxikologische* screening*, toxicologische screening*,
`);

/** Also prescribed, so they count only as what a test looks for. A prefix names a metabolite. */
const analytes = termList(`
  *amphetamin*, *azepam, *azolam, *barbital, barbiturate*, benzodiazepine*, butalbital,
  carisoprodol, chlordiazepoxide, *codeine, *codone, ethanol, *fentanil, *fentanyl, *ketamine,
  levorphanol, *meperidine, meprobamate, methylphenidate, *morphine, *morphone, nalbuphine,
  narcotic*, opiate*, opioid*, pentazocine, *pethidine, phentermine, *propoxyphene, stimulant*,
  *tapentadol, *tramadol, zolpidem,
`);

const properties = termList(`
  presence, mass, moles, identified, cutoff, screen*, confirmation, confirmatory, panel, tested,
  positive, metabolite*, measurement, creatinine, in urine, im urin, in meconium, in hair,
  in saliva,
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
