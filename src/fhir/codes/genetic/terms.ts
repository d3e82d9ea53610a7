// Model-labelled.
import { termList } from '../term-list.js';

const english = termList(`
  genetic test*, genetic counsel*, genetic screen*, genetic analys*, genetic variant*,
  genetic variation*, genetic disorder*, genetic disease*, genetic condition*, genetic risk*,
  genetic predisposition*, genetic susceptibilit*, genetic carrier*, genetic finding*,
  genetic result*, genetic report*, genetic panel*, genetics, geneticist*, cytogenetic*,
  pharmacogen*, genotyp*, karyotyp*, gene variant*, gene panel*, gene analysis, germline,
  pathogenic variant*, heterozyg*, homozyg*, exome, molecularsequence, carrier status,
  carrier screen*, carrier test*, chromosom*, trisom*, aneuploid*, brca, palb 2, cftr, mlh 1, msh 2,
  apoe genotyp*, lynch syndrome, li fraumeni, familial adenomatous, familial hypercholesterol*,
  huntington disease, huntington s disease, huntingtons, huntington chorea, huntington s chorea,
  family history of huntington, huntingtin, cystic fibrosis, sickle cell, thalassemi*, thalassaemi*,
  factor v leiden, tay sachs, gaucher disease, fabry disease, phenylketonuri*, down syndrome,
  down s syndrome, downs syndrome, turner syndrome, turner s syndrome, klinefelter*, fragile x,
  prader willi, marfan*, neurofibromatos*, muscular dystroph*, myotonic dystroph*,
  spinal muscular atroph*, genetically, genomic*, genome, genotip*, mutation*, allele*, allelic,
  haplotyp*, hemizyg*, variant of uncertain, variant of unknown, copy number varia*, microdeletion*,
  microduplication*, deletion syndrome*, monosom*, triploid*, polyploid*, mosaicism,
  balanced translocation*, robertsonian, uniparental, autosom*, x linked, *hereditar*,
  heredofamilial, inherited, inborn error*, familial, consanguin*, dna analysis, dna test*,
  dna sequenc*, paternity test*, hgvs, hnpcc, cadasil, melas, merrf, mody, hla b 27, hla b 57,
  hla b 5701, jak 2, apoe, mthfr, msh 6, pms 2, chek 2, polycystic kidney*, polycystic renal, adpkd,
  arpkd, alport*, tuberous sclerosis, hippel lindau, peutz jeghers, multiple endocrine neoplasia,
  schwannomatosis, ehlers danlos, loeys dietz, osteogenesis imperfecta, osteopetrosis,
  achondroplas*, hypochondroplas*, *chondrodysplas*, skeletal dysplasia*, ectodermal dysplasia*,
  epidermolysis bullosa, ichthyosis, xeroderma pigmentosum, incontinentia pigmenti, albinism,
  angelman*, williams syndrome, digeorge*, di george*, velocardiofacial, velo cardio facial,
  cri du chat, edwards syndrome, edward s syndrome, patau*, rett syndrome, rett s syndrome, dravet*,
  smith magenis, smith lemli, beckwith wiedemann, cornelia de lange, treacher collins,
  usher syndrome, kartagener*, primary ciliary dyskinesia, alagille*, bardet biedl, kallmann*,
  gonadal dysgenesis, androgen insensitivity, congenital adrenal hyperplasia, duchenne*,
  becker muscular, myotonia congenita, myotonic disorder*, friedreich*, spinocerebellar,
  ataxia telangiectasia, charcot marie, werdnig*, *leukodystroph*, leucodystroph*,
  retinitis pigmentosa, stargardt*, choroideremia, leber s, mitochondrial, hb ss, hb sc,
  hemoglobinopath*, haemoglobinopath*, spherocytosis, elliptocytosis, g 6 pd deficiency,
  glucose 6 phosphate dehydrogenase deficiency, fanconi*, diamond blackfan, haemophilia*,
  christmas disease, willebrand* disease, willebrand s disease, protein c deficiency,
  protein s deficiency, antithrombin deficiency, antithrombin iii deficiency,
  activated protein c resistance, prothrombin gene, hemochromatosis, haemochromatosis,
  wilson disease, wilson s disease, antitrypsin deficiency, porphyria*, galactosemi*, galactosaemi*,
  glycogen storage, lysosomal, mucopolysaccharid*, mucolipid*, gangliosidos*, sphingolipidos*,
  pompe disease, niemann pick, krabbe disease, hunter syndrome, hunter s syndrome,
  maple syrup urine, homocystinuri*, cystinosis, cystinuri*, tyrosinemi*, tyrosinaemi*,
  alkaptonuri*, urea cycle, lesch nyhan, acyl coa dehydrogenase deficiency,
  severe combined immunodeficiency, wiskott*, chronic granulomatous disease, long qt syndrome,
  brugada*, mucoviscid*, gene test*, gene sequenc*, gene carrier*, gene deletion*, gene studied,
  gene targeted, gene full, gene identified, gene therap*, gene rearrangement*, noonan syndrom*,
  noonan s syndrome, cowden syndrom*, cowden disease, hemophilia*, hemophilic,
  balanced rearrangement*, complex rearrangement*, 46 xx, 46 xy, 47 xxy, waardenburg syndrom*,
  waardenburg s, fabry s, gaucher s, hurler syndrom*, hurler s, gorlin syndrom*, sickle trait,
  sickle thal*, sickling, genetic cause*, genetic syndrom*, genetic defect*, genetic abnormalit*,
  genetic anomal*, genetic marker*, genetic diagnos*, genetic stud*, genetic consult*,
  genetic clinic*, genetic evaluation*, genetic assessment*, genetic investigation*,
  molecular genetic, corneal dystroph*, cornea dystroph*, retinal dystroph*, macular dystroph*,
  choroidal dystroph*, vitreoretinal dystroph*, tapetoretinal, cone dystroph*, rod dystroph*,
  gyrate atrophy, combined immunodeficiency, adenosine deaminase deficiency, reticular dysgenesis,
`);

const dutch = termList(`
  *erfelijk*, *genetica, geneticus, *genetisch*, genmutatie*, genafwijking*, gendrager*, genpanel*,
  genonderzoek*, *mutatiedrag*, dragerschapstest*, dragerschapsonderzoek*, dna onderzoek*,
  dna diagnostiek, *chromosoom*, syndroom van down, downsyndroom*, down syndroom,
  syndroom van turner, turnersyndroom*, lynch syndroom, lynchsyndroom*, taaislijm*,
  cystische fibrose, sikkelcel*, hemofilie*, hemoglobinopathie*, hemochromatose,
  ziekte van von willebrand, ziekte van wilson, ziekte van pompe, ziekte van steinert,
  *spierdystrofie*, myotone dystrofie, spinale spieratrofie, spinale musculaire atrofie, cystenier*,
  polycysteuze nier*, tubereuze sclerose, fenylketonurie, fragiele x, porfyrie,
  ziekte van huntington, familiaire hyperchol*, familiaire adenomat*, familiaire mediterra*,
  familiaire polypo*, ziekte van fabry, ziekte van gaucher, corneadystrofie*, retinadystrofie*,
`);

const german = termList(`
  humangenet*, gentest*, chorea huntington, morbus huntington, mukoviszidose, sichelzell*,
  *genetik*, *hereditär*, erblich*, *erbkrank*, erbleiden*, vererbt*, vererbbar*, erbgang*,
  *mutation*, genanalys*, gendiagnost*, gendefekt*, genvariant*, genveränderung*, genuntersuch*,
  genträger*, anlageträger*, konduktorin*, keimbahn*, genom, genomsequenz*, exomsequenz*,
  *chromosom*, karyogramm*, *trisomie*, familiäre* hyperchol*, familiäre* adenomat*,
  familiäre* polypos*, familiäre* mittelmeer*, familiäre* brust*, down syndrom*, turner syndrom*,
  lynch syndrom*, rett syndrom*, fragiles x, zystische* fibrose, *thalassämi*, *hämophilie*,
  bluterkrankheit*, hämoglobinopath*, hämochromatose*, sphärozytose*, faktor v leiden,
  faktor 5 leiden, willebrand syndrom*, willebrand jürgens, morbus wilson, morbus pompe,
  *muskeldystroph*, myotone* dystroph*, spinale* muskelatroph*, zystennier*, polyzystische* nier*,
  tuberöse* sklerose, tuberöse* hirnsklerose, glasknochen*, porphyrie*, galaktosämie*,
  glykogenspeicher*, antitrypsinmangel*, antitrypsin mangel*, huntington krankheit,
  huntington erkrankung, gonosom*, edwards syndrom*, balancierte* translokation*, morbus fabry,
  morbus gaucher, fabry krankheit, gaucher krankheit, hornhautdystroph*, netzhautdystroph*,
`);

/** A few in Spanish, French and Portuguese. */
const romance = termList(`
  cariotipo,
`);

export const terms = [...english, ...dutch, ...german, ...romance];

export const abbreviations = termList(`
  VUS, PKU,
`);

/** The same words in another sense. */
export const exceptions = termList(`
  hepatitis c genotyp*, hepatitis c virus genotyp*, hcv genotyp*, hepatitis b virus genotyp*,
  hbv genotyp*, hpv genotyp*, pathogenetisch*, pathogenetic*, permutation*, commutation*,
  transmutation*, nonhereditar*, non hereditary, non familial, nonfamilial, nichthereditär*,
  nicht hereditär*, nicht erblich*, niet erfelijk*, verwerfelijk*, mitochondrial ab,
  mitochondrial antibod*, familial support, familial stress*, acquired ichthyosis,
  acquired hemophili*, acquired haemophili*, androgenetica, androgenetisch*,
  acquired epidermolysis bullosa, erworbene* epidermolysis bullosa, erworbene* ichthyosis,
  hemochromatosis due to repeated, philadelphia chromosome, philadelphia chromosom,
`);
