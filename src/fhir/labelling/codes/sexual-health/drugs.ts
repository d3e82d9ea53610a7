// Model-labelled.
import { termList } from '../term-list.js';

/** By the stem that their English, Dutch and German names share. A salt may follow without a blank. */
const ingredients = termList(`
  abacavir*, albuvirtid*, alprostadil*, *amprenavir*, atazanavir*, avanafil*, bictegravir*,
  bremelanotid*, cabotegravir*, cobicistat*, dapivirin*, dapoxetin*, darunavir*, delavirdin*,
  didanosin*, dolutegravir*, doravirin*, efavirenz*, elsulfavirin*, elvitegravir*, emtricitabin*,
  enfuvirtid*, etravirin*, flibanserin*, fostemsavir*, ibalizumab*, indinavir*, islatravir*,
  labuvirtid*, lamivudin*, lenacapavir*, lopinavir*, maraviroc*, nelfinavir*, nevirapin*,
  podofilox*, podofyllotoxin*, podophyllotoxin*, raltegravir*, rilpivirin*, ritonavir*, saquinavir*,
  sildenafil*, sinecatechin*, stavudin*, tadalafil*, tenofovir*, tipranavir*, udenafil*,
  vardenafil*, yohimbin*, zalcitabin*, zidovudin*,
`);

/** As sold in the US, the UK, the Netherlands and Germany. */
const brands = termList(`
  addyi, androskat, apretude, aptivus, atripla, biktarvy, cabenuva, catephen, caverject, celsentri,
  cialis, cimduo, combivir, complera, condyline, condylox, crixivan, delstrigo, descovy, dovato,
  edex, edurant, emtriva, epivir, epzicom, eviplera, evotaz, fuzeon, genvoya, intelence, invicorp,
  invirase, isentress, juluca, kaletra, kivexa, levitra, lexiva, norvir, odefsey, pifeltro,
  prezcobix, prezista, priligy, rekambys, retrovir, reyataz, rezolsta, rukobia, selzentry, spedra,
  staxyn, stendra, stocrin, stribild, sunlenca, sustiva, symfi, symtuza, telzir, tivicay, triumeq,
  trizivir, trogarzo, truvada, tybost, veregen, viagra, videx, viracept, viramune, viread, viridal,
  vitaros, vocabria, vyleesi, wartec, warticon, yeztugo, zerit, ziagen,
`);

export const drugs = [...ingredients, ...brands];

/** Outside the name of a medication, these mean a person or another thing. */
export const medicationTerms = termList(`
  bicillin, extencillin*, muse, penidural, tardocillin,
`);
