// Model-labelled. Inborn disorders, which are too many to name one by one.
import { eachWithEach, termList } from '../term-list.js';

const metabolites = termList(`
  amino acid, aromatic amino acid, branched chain amino acid, bearing amino acid, chain amino acid,
  fatty acid, fructose, galactose, glycine, glycoprotein, glycosaminoglycan, glucosaminoglycan,
  histidine, hydroxylysine, lysine, ornithine, tyrosine, tryptophan, pyruvate, propionate,
  pyrimidine, porphyrin, sphingolipid, glutathione, nucleotide, aminobutyric acid, ketone, copper,
  purine, methionine, phenylalanine, proline, bile acid, creatine, neurotransmitter,
`);

const germanMetabolites = termList(`
  aminosäure, fettsäure, fruktose, galaktose, glukosaminoglykan, glykoprotein, glyzin, histidin,
  kupfer, lysin, ornithin, porphyrin, pyrimidin, pyruvat, sphingolipid, tryptophan, tyrosin,
  glutathion, glykosaminoglykan, purin, methionin, pyridoxin,
`);

/** An enzyme or a carrier that is lacking is nearly always an inborn error. Lactase is not. */
const proteins = termList(`
  *ase, esterase inhibitor, carnitine, transcobalamin, plasminogen, prothrombin, transporter,
  receptor, cofactor, coenzyme q, complement, complement component, leukocyte adhesion, mhc class,
  oxidative phosphorylation, surfactant protein, properdin, kininogen, saposin,
`);

/** Numbers of clotting factors, and the types of an enzyme. */
const numerals = termList('<n>, i, ii, v, vii, x, xi, xii, xiii');

const lack = termList('deficienc*, deficientie*, mangel, defekt');

const congenital = termList(`
  factor, agranulocytosis, neutropenia, dyserythropoie*, hypogammaglobulin*, methemoglobin*,
  methaemoglobin*, myopath*, myasthen*, ichthyos*, adrenogenital, lactase, afibrinogen*, nephrotic,
  disorder* of glycosylation, nonprogressive ataxia, hemolytic, haemolytic, amegakaryocyt*,
  aplastic, lipodystroph*, generalized lipodystroph*, hyperinsulin*, insensitivity to pain,
  central hypoventilation, hypomyelinat*, bile acid, chloride diarr*, nonspherocytic, sideroblastic,
  thrombocytopeni*, stationary night, long qt,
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
  transcobalamin ii deficiency, *ic aciduri*, *sialidos*, *mannosidos*, fucosidos*, *sulfatidos*,
  *glucosaminuri*, *prolinemi*, *prolinaemi*, *methioninemi*, *methioninaemi*, *lysinemi*,
  *lysinaemi*, *ornithinemi*, *ornithinaemi*, *phenylalaninemi*, *phenylalaninaemi*, sarcosinemi*,
  sarcosinaemi*, sitosterolemi*, sitosterolaemi*, xanthinuri*, pentosuri*, iminoglycinuri*,
  cystathioninuri*, lysinuric, acatalas*, aceruloplasmin*, atransferrin*, afibrinogen*,
  *alphalipoproteinemi*, *alphalipoproteinaemi*, hyperchylomicron*, cerebrotendinous,
  acrodermatitis enteropathica, glucose galactose malabsorption, vitamin d dependent rickets,
  hypophosphatemic rickets, hypophosphataemic rickets, primary thrombophilia, cyclic neutropenia,
  cyclical neutropenia, maturity onset diabetes of the young, maturity onset diabetes in youth,
  monogenic, pseudopseudohypopara*, pseudohypoaldosteron*, thyroid hormone resistance, dyshormo*,
  bare lymphocyte, adrenogenital, g 6 pd mangel,
`);

export const inborn = [
  ...kinds,
  ...eachWithEach(metabolites, ['metabolism']),
  ...germanMetabolites.map((name) => `*${name}stoffwechsel*`),
  ...germanMetabolites.map((name) => `${name} stoffwechsel*`),
  ...eachWithEach(proteins, lack),
  ...eachWithEach([...proteins, 'factor', 'faktor'], numerals, lack),
  ...eachWithEach(['deficiency of'], [...proteins, '<word> *ase']),
  ...termList('*asemangel*, *asedefekt*, *asedeficientie*'),
  ...eachWithEach(['congenital'], congenital),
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
