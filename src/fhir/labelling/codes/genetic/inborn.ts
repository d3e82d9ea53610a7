// Model-labelled. Inborn disorders, which are too many to name one by one.
import { eachWithEach, termList } from '../term-list.js';

const metabolites = termList(`
  amino acid, aromatic amino acid, branched chain amino acid, bearing amino acid, chain amino acid,
  fatty acid, fructose, galactose, glycine, glycoprotein, glycosaminoglycan, glucosaminoglycan,
  histidine, hydroxylysine, lysine, ornithine, tyrosine, tryptophan, pyruvate, propionate,
  pyrimidine, porphyrin, sphingolipid, glutathione, nucleotide, aminobutyric acid, ketone, copper,
`);

const germanMetabolites = termList(`
  aminosäure, fettsäure, fruktose, galaktose, glukosaminoglykan, glykoprotein, glyzin, histidin,
  kupfer, lysin, ornithin, porphyrin, pyrimidin, pyruvat, sphingolipid, tryptophan, tyrosin,
`);

/** An enzyme that is lacking is nearly always an inborn error. Lactase is the exception. */
const enzymes = termList(`
  *dehydrogenase, *transferase, *kinase, *carboxylase, *epimerase, *synthase, *synthetase,
  *reductase, *phosphorylase, *deaminase, *hydroxylase, *oxidase, *lyase, *mutase, *isomerase,
  *sulfatase, *sulphatase, *sidase, *aldolase, *carbamylase, *phosphatase, *maltase, *hydrolase,
  *ligase, biotinidase, arginase, fumarase, hexosaminidase, pseudocholinesterase,
  esterase inhibitor, carnitine, transcobalamin, plasminogen,
`);

const congenital = termList(`
  factor, agranulocytosis, neutropenia, dyserythropoie*, hypogammaglobulin*, methemoglobin*,
  methaemoglobin*, myopath*, myasthen*, ichthyos*, adrenogenital, lactase, afibrinogen*, nephrotic,
  disorder* of glycosylation, nonprogressive ataxia, hemolytic, haemolytic,
`);

/** Most are also surnames, so they count only as the name of a disease. */
const eponyms = termList(`
  aarskog, aicardi, alexander, alpers, alstrom, apert, barth, bartter, batten, bloom, canavan,
  chediak higashi, cockayne, coffin lowry, coffin siris, cori, costello, crigler najjar, crouzon,
  danon, darier, dubin johnson, emery dreifuss, fabry anderson, farber, gardner, gitelman,
  hailey hailey, hallervorden spatz, hartnup, hermansky pudlak, holt oram, joubert, kabuki,
  kearns sayre, kennedy, krabbe, kugelberg welander, lafora, laron, laurence moon, leigh, liddle,
  lowe, machado joseph, maroteaux lamy, mcardle, mccune albright, menkes, morquio, muckle wells,
  netherton, nezelof, norrie, omenn, osler weber rendu, pelizaeus merzbacher, pendred,
  phelan mcdermid, pitt hopkins, pompe, refsum, rendu osler, rett, rubinstein taybi, russell silver,
  sandhoff, sanfilippo, scheie, shwachman diamond, silver russell, sotos, steinert, stickler,
  tangier, thomsen, von gierke, von recklinghausen, werner, wolf hirschhorn, wolfram, wolman,
  zellweger, osler, de vaal, lucey driscoll, ruvalcaba myhre smith,
`);

const kinds = termList(`
  *lipidosis, *lipidoses, lipid storage, glycogenos*, lipofuscinos*, peroxisom*, phakomatos*,
  hamartoses, hamartoma tumor, hamartoma tumour, organic acidur*, organic acidemi*,
  organic acidaemi*, glutaric acid* type, citrullinemi*, citrullinaemi*, argininemi*, argininaemi*,
  histidinemi*, histidinaemi*, hyperglycinemi*, hyperglycinaemi*, fructosuri*, trimethylaminuri*,
  primary hyperoxaluri*, hypophosphatasia, *betalipoproteinemi*, *betalipoproteinaemi*,
  amino acid transport, fatty acid oxidation, glucose transporter, adrenomyeloneuropath*, nemaline,
  centronuclear, myotubular, central core disease, peroneal muscular atrophy, spinal muscle atroph*,
  spastic paraplegia type, achondrogenesis, chondrodystroph*, chondroectodermal, thanatophoric,
  diastrophic, *epiphyseal dysplas*, *metaphyseal dysplas*, diaphyseal dysplas*, cleidocranial,
  multiple exostos*, osteopoikilos*, ichthyosiform, pseudoxanthoma elasticum,
  pachyonychia congenita, dyskeratosis congenita, progeria, pseudohypoparathyroid*,
  malignant hyperthermi*, malignant hyperpyrexi*, periodic fever syndrome*, cryopyrin,
  autoimmune lymphoproliferative, combined immunodeficienc*, combined immunity deficiency,
  androgen resistance, testicular femini*, dystrophy of choroid, choroid dystroph*,
  endothelial dystroph*, basement membrane dystroph*, genetic related, genetic torsion,
  prometaphase, isodicentric, ring chromosome, tetrasom*, mongolism, xyy, xxy, xxx syndrome,
  triple x, 45 xo, sickle, drepanocyt*, hbss, hbsc, hb bart*, mediterranean anemia,
  mediterranean anaemia, mediterranean fever, thal trait, thal major, thal minor, antihemophilic,
  antihaemophilic, haemophilic, factor viii deficiency, factor ix deficiency, factor xi deficiency,
  fibrocystic disease of pancreas, bronze* diabetes, hfe gene, g 6 pd, scid, cooley s anemia,
  cooley s anaemia, histocompatibility complex class <word> deficienc*, primary hemosiderosis,
  primary haemosiderosis, iron storage disease, pigmentary cirrhosis, bronze* cirrhosis,
  plasma thromboplastin antecedent, glycolytic enzyme*, glycoprotein degradation, glucose transport,
  hyperimmunoglobulin e, hyper ige, hyper igm, cdkl 5, foxg 1, syngap 1, lfa 1, short rib,
  harlequin fetus, congenital exostos*, arterial tortuosity, choroidal sclerosis,
  dystrophy of anterior cornea, fundus albipunctatus, myelokathexis, steatocystoma multiplex,
  hemosiderosis primary, haemosiderosis primary, cutis hyperelastica, cutis laxa, arachnodactyly,
  bonnevie ullrich, ovarian dysgenesis, meconium ileus, distal intestinal obstruction syndrome,
  hemoglobin variant*, haemoglobin variant*, ahg deficiency, antihemophilic factor, parahemophilia,
  parahaemophilia, early onset cerebellar ataxia, primary cerebellar degeneration,
  rosenthal s disease, hb lepore, hemoglobin lepore, haemoglobin lepore,
  transcobalamin ii deficiency,
`);

export const inborn = [
  ...kinds,
  ...eachWithEach(metabolites, ['metabolism']),
  ...germanMetabolites.map((name) => `*${name}stoffwechsel*`),
  ...eachWithEach(enzymes, ['deficienc*', '<n> deficienc*']),
  ...eachWithEach(['deficiency of'], enzymes),
  ...eachWithEach(['congenital'], congenital),
  ...eachWithEach(eponyms, termList('disease, s disease, syndrom*, s syndrome, krankheit')),
  ...eachWithEach(termList('morbus, syndroom van, ziekte van'), eponyms),
  ...eachWithEach(
    termList('methylmalonic, propionic, isovaleric, glutaric, *succinic, *glutaconic, orotic'),
    termList('acidemi*, acidaemi*, acidur*'),
  ),
  ...eachWithEach(
    termList('hemoglobin, haemoglobin, hb'),
    termList('c, d, e, h, s, sc, ss'),
    termList('disease, trait'),
  ),
];
