// Model-labelled.
import { termList } from '../term-list.js';

/** By the stem that their English, Dutch and German names share. A salt may follow without a blank. */
const ingredients = termList(`
  anti d immunglob*, anti d immunoglob*, atosiban*, carbetocin*, carboprost*, cetrorelix*,
  chlormadinon*, choriongonadotro*, clomifeen*, clomifen*, clomiphen*, co cyprindiol, cyclofenil*,
  demoxytocin*, dienogest*, dinoprost*, drospirenon*, epimestrol*, *ergometrin*, *ergonovin*,
  estetrol*, ethinyl estradiol, ethinyl oestradiol, ethinylestradiol*, ethinyloestradiol*,
  ethynodiol*, etynodiol*, *follitropin*, ganirelix*, gemeprost*, gestodeen*, gestoden*, *gestrel*,
  lutropin*, lynestrenol*, medroxyprogesteron*, menopausal gonadotro*, menopauzegonadotro*,
  menotrophin*, menotropin*, mestranol*, mifepriston*, misoprostol*, nomegestrol*, nonoxinol*,
  nonoxynol*, norelgestromin*, norethindron*, norethisteron*, norgestimat*, norgestrienon*,
  oxytocin*, quingestanol*, rh immunoglob*, rho d immune, ritodrin*, segesteron*, serum gonadotro*,
  sulproston*, ulipristal*,
`);

/** As sold in the US, the UK, the Netherlands and Germany. */
const brands = termList(`
  acondro, aidulan, aizea, akizza, alenini, alenvona, annovera, anovlar, asumate, aviane, belara,
  bemfola, benilexa, beyaz, bimizza, binovum, blisovi, brevactid, brevinor, cerazette, cerelle,
  cervidil, cetrotide, choragon, cilest, cilique, cimizt, cleosensa, clomid, conova, controvlar,
  crinone, cryselle, cyclogest, cytotec, demulen, depo clinovir, depo provera, desomono, desorex,
  diane 35, dianette, dienovel, dretine, drovelis, ellanite, ellaone, elonva, eluryng, emerres,
  endometrin, erlibelle, estarylla, eugynon, evaluna, evra patch*, evra transdermal, ezinelle,
  feanolla, femcap, femigoa, femikadin, femodene, femodette, femulen, flexi t, follistim, fostimon,
  fyremadel, gedarel, gianvi, ginoring, gonal f, gonasi, gygel, gynefix, gynovlar, implanon,
  isteranda, jaydess, jolivette, jubrele, juliperla, junel, kariva, kyleena, lamuna, leios, lessina,
  lestramyl, levest, levonelle, levosert, liletta, lizinna, loestrin, logynon, lubion, lutera,
  lutigest, lutinus, luveris, lyndiol, maexeni, marvelon, medabon, melkine, menopur, mercilon,
  meriofert, methergine, microgestin, microgynon, micronor, microval, mifegyne, mifeprex,
  millinette, minilyn, minisiston, ministat, minovlar, minprostin, minulet, mirena, misoone,
  modicon, multi safe, multiload, munalea, nacrez, nalador, natazia, neo safe, neogest, nexplanon,
  nextstellis, norgeston, noriday, norimin, norinyl, noristerat, norlestrin, norlevo, norplant,
  nortrel, nova t, novaplus t, novarel, nuvaring, ocella, opill, orgalutran, ornibel, ortho cyclen,
  ortho evra, ortho novin, ortho novum, ortho tri cyclen, orthonovin, ovaleap, ovidrel, ovitrelle,
  ovran, ovranette, ovulen, ovysmen, pabal, paragard, partusisten, pergoveris, phexxi, pidana,
  pitocin, plan b one step, postinor, predalon, pregnyl, prolutex, propess, prostin, puregon,
  qlaira, rekovelle, rhesonativ, rhogam, rhophylac, rigevidon, safyral, sayana press, schering pc 4,
  seasonale, seasonique, serophene, slinda, slynd, sofiperla, sprintec, sronyx, stediril,
  sunmedabon, swingo, synphase, syntocinon, syntometrine, syreniring, t 380a, t safe, tcu 380*,
  tractocile, tri lo*, tri sprintec, triadene, trigynon, trinessa, trinordiol, trinovum, triregol,
  tt 380, twirla, unofem, upostelle, ut 380, vienva, xulane, yacella, yasmin tablet*, yasminelle,
  yaz tablet*, yiznell, zafemy, zelleta, zoely,
`);

export const drugs = [...ingredients, ...brands];

/** Outside the name of a medication, these mean a person or another thing. */
export const medicationTerms = termList(`
  aida, ambelina, ancora, angusta, apri, aristelle, ballerine, camila, caya, cervical cap, chariva,
  circlet, clairette, daylette, desmin, diane, diaphragm, diaphragms, elevin, ella, eloine, errin,
  evra, hana, heather, jolessa, katya, lamya, leandra, levora, loryna, lovette, lovima, lucette,
  maitalon, maxim, moonia, neocon, nikki, petibelle, plan b, portia, sayana, sibilla, skyla, sunya,
  valette, velafee, yasmin, yaz,
`);
