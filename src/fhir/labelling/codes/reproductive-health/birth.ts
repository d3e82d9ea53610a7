// Model-labelled. Words such as "delivery" and "cord", which need another to be about a birth.
import { eachWithEach, termList } from '../term-list.js';

const ofLabor = termList(`
  abnormal, augment* of, desultory, dyscoordinate, dysfunctional, early, management of, measures of,
  missed, obstructing, pattern of, pre term, progress of, rapid, slow, stimulated, term, complicat*,
  history of,
`);

const ofDelivery = termList(`
  abdominal, assisted, complicated, difficult, face to pubes, forceps, induced, kielland*,
  post term, pre term, rotational, spontaneous, twins, vacuum, singleton, multiple, twin, sextuplet,
  vaginal, vertex, cephalic, operative, traumatic,
`);

const afterDelivery = termList(`
  by forceps, by vacuum, by kielland*, by destructive, of baby, of twins, of infant, of head,
  of shoulder*, place, room, ward,
`);

const presentations = termList(`
  acromion, chin, compound, cord, footling, funic, mentum, occiput, transverse, twin, vertex,
`);

const ofCord = termList(`
  avulsion of, bruising of, entanglement of, hematoma of, haematoma of, knot in, knot of,
  presentation of, pulsation of, vessels of, short, true knot in, velamentous, rupture of,
  vascular lesion* of,
`);

const signs = termList(`
  mentolateral, mentotransverse, sacrolateral, sacrotransverse, occipitolateral, occipitotransverse,
  occipito lateral, occipito transverse, occiput anterior, occiput posterior, asynclit*,
  head engaged, head not engaged, engagement of head, presentation engaged, partial engagement,
  high head at term, fundal size, symphysis fundal, symphysis fundus, fundus at term, linea nigra,
  hegar s sign, chadwick s sign, goodell s sign, bishop score, bishop s score, partogra*,
  ripe cervix, unripe cervix, cervix ripe*, cervix not ripe, cervix dilated, uneffaced,
  cervical dilation, os fully dilated, bloody show, vaginal show, crowning, couvelaire,
  irritable uterus, uterine tightening*, uterine dysfunction, uterine incoordination,
  incoordinate uter*, uterine souffle, inverted uterus, uterus involut*, involution of the uterus,
  contraction* of uterus, hypertonic contraction*, inadequate contraction*,
  retraction of upper segment, pelvic disproportion, causing disproportion, pelvic contraction,
  contraction of pelvis, obstruction by bony pelvis, symphysiotom*, pubiotom*, secundines,
  intervillous, lithopedion, superfetation, superfecundation, maternofetal, materno fetal,
  feto maternal, placentitis, monochorion*, dichorion*, locked twins, interlocked twins,
  impacted twins, undiagnosed twin*, sextuplet*, stone mole, invasive mole, fleshy mole,
  complete mole, partial mole, hydatid mole, products of conception, erpc, bloodstained liquor,
  blood stained liquor, quantity of liquor, clear liquor, membrane rupture with,
  sweep* of membrane*, hourglass membranes, membranes complete, membranes incomplete,
  ragged membranes, umbilical cord, born before arrival, place of confinement, expected confinement,
  during confinement, certificate of confinement, birth outcome*, birth detail*, birth attendant*,
  birth partner*, birthing, doula*, intra partum, post delivery, postdelivery, post dates,
  postdates, postmatur*, baby overdue, sex of baby, postpartur*, perinatal care, perinatal death*,
  perinatal depression, mat b 1, hsa 1, quadruple test, estriol level*, oestriol level*,
  unconjugated estriol, unconjugated oestriol, papp a, hypogalacti*, polygalacti*,
  breast engorgement, engorgement of breast*, feeding intention, feeding at breast, baby at breast,
  breast milk express*, labial tear, vulval tear, cervical shortening, cervical length,
  ectopic gestation, tubal abortion, ruptured ectopic, multiparous, parous, agalactia,
  degree perineal, os <n> <word> dilated, os <word> dilated, fundus <n> weeks, fundus <n> <n> weeks,
  hours of delivery, facilitate delivery, mechanical induction, surgical induction,
  medical induction, amnicator, multiple presentation, pelvis adequate, pelvis not adequate,
  disproportion delivered, pelvic size and disproportion, major pelvic abnormality,
  hydrocephalic disproportion, midpelvic contraction, abnormal pelvic soft tissue*,
  pelvic assessment, cervical os closed, cervical ripeness, cervix undilated, rim of cervix,
  immature cervix, membrane at cervical os, lower uterine segment, upper uterine segment,
  accidental hemorrhage, accidental haemorrhage, perineal hematoma, perineal haematoma,
  vaginal muscle tear, anal sphincter tear, bearing down reflex, operculum passed,
  operculum not passed, passing of operculum, mucus plug passed, completeness of membranes,
  number of membranes, clots in membranes, consistency of liquor, liquor observed,
  continuous contractions, uterus contracted, uterus relaxed, contraction state of uterus,
  suture overlap, prolapsed arm, wharton s jelly, allantois, single umbilical artery,
  cord blood sample, twin transfusion, twin reversal, management of mother, mother not delivered,
  delivered by <word> cavity, delivered by forceps, cardiotochogra*, cardiotachometry, double test,
  triple test, alpha fetoprotein blood, rubella screening, rhesus screening, mat booking, p n care,
  requested epidural, intrauterine hypoxia, intrauterine asphyxia, impetigo herpetiformis,
  labor details, home delivery planned, deliveries by, ocp failure, fp 24, gms 2,
  elevated liver enzymes low platelet, nonstress test, non stress test, biophysical profile,
  laminaria, intrafallopian, after coming head, aftercoming head, kristeller, mcroberts,
  episioproctotom*, diaphragm fit*, unruptured follicle, follicle puncture, ovarian reserve,
  fundus term size, os <n> <n> cm dilated, perineal wound, domino delivery, large at birth,
  luteal phase, intrauterine exchange, ruptured uterus, midforceps, unassisted delivery,
  cerclage suture, occlusion of fallopian tube*, transection of fallopian tube*,
  ligation of fallopian tube*, removal of coil, version with extraction, mauriceau, lovset*,
  bracht maneuver,
`);

export const birth = [
  ...signs,
  // "G2P1" is read as the words g, 2p and 1.
  ...eachWithEach(['g'], termList('1p, 2p, 3p, 4p, 5p, 6p, 7p, 8p, 9p'), ['<n>']),
  ...eachWithEach(ofLabor, ['labor']),
  ...eachWithEach(['labor'], termList('finding, not established, pain*, ward, room')),
  ...eachWithEach(ofDelivery, termList('birth, births, delivery, deliveries')),
  ...eachWithEach(termList('home, hospital, unit, ambulance'), ['birth', 'births', 'confinement']),
  ...eachWithEach(['delivery'], afterDelivery),
  ...eachWithEach(presentations, ['presentation']),
  ...eachWithEach(
    termList('acromion, brow, shoulder'),
    ['left', 'right'],
    ['anterior position', 'posterior position'],
  ),
  ...eachWithEach(ofCord, ['cord']),
  ...eachWithEach(['cord'], termList('tangled, tight, knot*, clamp*, traction, beside head')),
  ...eachWithEach(termList('one, two, three'), ['male', 'female'], ['baby', 'babies']),
];
