// Model-labelled.
import { termList } from '../term-list.js';

const english = termList(`
  pregnan*, gravid*, primigravid*, multigravid*, gestation*, trimester*, prenatal*, pre natal,
  antepartum, postnatal*, postpartum, post partum, puerper*, obstetric*, maternity, childbirth,
  vaginal delivery, preterm labo*, induction of labo*, c section, episiotom*, fetal, foetal, fetus,
  foetus, fundal height, miscarr*, abortion*, stillb*, contracept*, birth control, family planning,
  morning after pill, iud, iucd, intrauterine device*, intrauterine system*, tubal ligation,
  vasectom*, female sterili*, male sterili*, sterilization requested, sterilisation requested,
  infertil*, subfertil*, fertility, in vitro fertili*, ivf, icsi, inseminat*, embryo transfer,
  oocyte*, semen analysis, hcg, bhcg, choriogonadotropin*, chorionic, *gravida, *gravidarum,
  nullipar*, primipar*, multipar*, grand multip*, antenat*, ante natal, ante partum, post natal,
  perinatal mental, intrapartum, peripartum, postabort*, post abort*, periconcept*, preconcept*,
  pre concept*, trying to conceive, conception, parturi*, maternal, midwif*, midwives,
  expectant mother*, expected date of delivery, estimated date of delivery, date of confinement,
  delivery date estimated, normal delivery, spontaneous delivery, spontaneous vertex, breech,
  forceps delivery, forceps extraction, low forceps, mid forceps, high forceps, failed forceps,
  ventouse, vacuum delivery, vacuum extraction, assisted delivery, instrumental delivery,
  operative delivery, cephalic delivery, vertex delivery, twin delivery, multiple delivery,
  term delivery, preterm delivery, premature delivery, precipitate delivery, mode of delivery,
  outcome of delivery, place of delivery, during delivery, after delivery, following delivery,
  complication* of delivery, delivery suite, home birth, water birth, waterbirth, birth plan*,
  live birth*, livebirth*, liveborn, live born, still birth*, still born, gave birth, giving birth,
  multiple birth*, twin birth*, vaginal birth*, preterm birth*, premature birth*, labour,
  labor and delivery, obstructed labor, premature labor, prolonged labor, false labor,
  spontaneous labor, precipitate labor, threatened labor, labor induc*, induced labor, during labor,
  in labor, active labor, rupture of membranes, ruptured membranes, membranes ruptured,
  membrane sweep, *amnio*, liquor volume, meconium stained, cord prolapse, prolapse of cord,
  prolapsed cord, cord around neck, umbilical cord complication*, vasa previa, vasa praevia,
  *placenta*, afterbirth, lochia*, dystocia, malpresentation, cephalic presentation,
  face presentation, brow presentation, shoulder presentation, transverse lie, oblique lie,
  unstable lie, cephalic version, cephalopelvic, fetopelvic, feto pelvic, fetomaternal, fetuses,
  foetuses, fetoscop*, nuchal translucen*, nuchal scan, dating scan, anomaly scan, cardiotocogra*,
  tocoly*, uterine inertia, uterine atony, uterine contraction*, braxton hicks, cervical cerclage,
  cervical incompetence, cervical ripening, perineal tear*, perineal laceration*, cesarian,
  caesarian, caesarean*, cesarean*, lscs, vbac, *eclamp*, hellp, toxemia, toxaemia, hyperemesis,
  morning sickness, hydatidiform, molar preg*, vesicular mole, carneous mole, trophoblast*,
  choriocarcinom*, blighted ovum, anembryonic, abortus, abortifac*, feticide, intrauterine death,
  intra uterine death, intrauterine growth, small for dates, large for dates, lactation, lactating,
  breastfeeding mother, intra uterine device*, intrauterine contracep*,
  intrauterine delivery system, intra uterine system*, copper coil, coil fitting, coil insertion,
  coil check, coil removal, progestogen only, progestin only, progesterone only pill*,
  combined pill, combined oral, minipill, mini pill, condom, condoms, spermicid*, tubal occlusion,
  tubal sterili*, laparoscopic sterili*, sterilisation status, sterilization status,
  encounter for sterili*, sterility, procreati*, assisted reproduct*, assisted fertili*,
  artificial fertili*, ovarian hyperstim*, hyperstimulation of ovar*, ovarian stimulation,
  ovulation induc*, anovulat*, egg donor*, egg donation, egg retrieval, egg freezing, sperm,
  spermatozo*, semen, azoosperm*, oligosperm*, oligozoosperm*, asthenozoosperm*, teratozoosperm*,
  anti mullerian, mullerian inhibiting, surrogacy, hysterosalping*, choriogonadotroph*,
  stage of labor, onset of labor, trial of labor, complication* of labor, episode of care or not,
  onset of delivery, forces of labor, long labor, abnormality of labor, complicating delivery,
  uncomplicated delivery, second twin, vacuum extractor, sterilization reversal,
  sterilisation reversal, previous sterili*, menstrual extraction, vaginal ring*, rhesus isoimmuni*,
  postconcept*,
`);

const dutch = termList(`
  *zwanger*, *graviditeit*, *bevalling*, *partus, baring, kraambed*, kraamzorg*, kraamvrouw*,
  kraamperiode*, kraamtijd*, verloskund*, vroedvrouw*, keizersnede*, sectio, miskraam*, miskramen,
  *abortus*, overtijdbehandel*, doodgeboorte*, doodgeboren*, vroeggeboorte*, vruchtdood*,
  vruchtwater*, vlokkentest*, weeen, gebroken vliezen, stuitligging*, moederkoek*, prenata*,
  postnata*, foeta*, amenorroeduur, a terme, termijnecho*, <n> weken echo*, borstvoeding*,
  *anticoncept*, voorbehoed*, spiraaltje*, hormoonspira*, koperspira*, prikpil*, minipil, de pil,
  pilgebruik*, pilcontrole*, morning after*, morningafter*, noodpil*, condoom*, sterilisatie*,
  gesteriliseerd, *vruchtbaarheid*, onvruchtba*, *fertiliteit*, kinderwens*, kinderloos*, eicel*,
  zaaddon*, sperma, spermaonderzoek*, zaadonderzoek*, embryotransfer*, ovulatie induct*,
  bevallen van, spiraal,
`);

const german = termList(`
  kaiserschnitt*, vasektom*, *schwanger*, *gravidität*, *entbindung*, entbunden, geburt, geburten,
  *geburtshilf*, geburtshindernis*, geburtseinleitung*, geburtsstillstand*, geburtsverlauf*,
  geburtsvorbereit*, geburtstermin*, geburtskomplikation*, *fehlgeburt*, *totgeburt*, frühgeburt*,
  spontangeburt*, zwillingsgeburt*, mehrlingsgeburt*, lebendgeburt*, zangengeburt*, hausgeburt*,
  nachgeburt*, *wochenbett*, wöchnerin*, hebamme*, kreißsaal*, mutterpass*, mutterschaft*,
  mutterschutz*, betreuung der mutter, *partal*, pränatal*, wehen, wehentätig*, wehenschwäch*,
  wehenhemm*, blasensprung*, fruchtwasser*, fruchtblase*, fruchttod*, *plazenta*,
  nabelschnurkomplikation*, nabelschnurvorfall*, dammriss*, dammschnitt*, beckenendlage*,
  vakuumextrakt*, *eklampsi*, *gestose*, abort, aborte, *abortneigung*, spontanabort*, frühabort*,
  spätabort*, abtreibung*, abruptio, interruptio, blasenmole*, fetale*, feten, fötus, stillzeit*,
  stillberat*, laktation*, ssw, *verhütung*, *kontrazept*, antibabypille*, pille danach, die pille,
  minipille*, hormonspirale*, kupferspirale*, kupferkette*, *intrauterinpessar*, dreimonatsspritze*,
  kondom, kondome, tubenligatur*, tubensterilis*, sterilität*, *fruchtbarkeit*, unfruchtbar*,
  *fertilität*, *kinderwunsch*, befruchtung*, eizell*, samenspend*, spermiogramm*, spermien*,
  familienplanung*, aborteinleit*, abortiv*, lebendgebor*, totgebor*, konzeptionsprodukt*,
  fertilisation*, stillende*, uteruskontraktion*, uterusruptur*, zangenextrakt*, wehenbeginn*,
  austreibungsperiode*, eröffnungsperiode*, sterilisierung, spirale, intrauterinspirale*,
`);

/** A few in Spanish, French and Portuguese. */
const romance = termList(`
  embaraz*, grossesse*, fausse couche, aborto*, avortement*,
`);

export const terms = [...english, ...dutch, ...german, ...romance];

export const abbreviations = termList(`
  IUS, IUI, IUP, EUG, NIPT, CTG, PPROM, IUGR,
`);

/** The same words in another sense. */
export const exceptions = termList(`
  fetal hemoglobin, fetal haemoglobin, hemoglobin fetal, pregnancy category, fetal hb, hb fetal,
  hemoglobin f fetal, fetale* hämoglobin*, foeta* hemoglobin*, placental alkaline,
  placenta specific, maternal grand*, maternal aunt*, maternal uncle*, maternal cousin*,
  maternal side, maternal half, maternal relative*, maternal family, maternal history,
  multiparamet*, manual labour, heavy labour, amniotic membrane graft*,
  amniotic membrane transplant*, unfallverhütung*, krankheitsverhütung*, infektionsverhütung*,
  condom cath*, condom drainage, condom sheath*, condoomkatheter*, condoom katheter*,
  kondom urinal*, datum der geburt, seit geburt, seit der geburt, bei geburt, bei der geburt,
  sterility test*, non obstetric, nonobstetric, nonpuerperal, non puerperal, nongestational,
  non gestational, brucella abortus, hippocastani semen, lini semen, psyllii semen, gestationeerd*,
  spiraal ct, spiraal fractuur, fracture spirale,
`);
