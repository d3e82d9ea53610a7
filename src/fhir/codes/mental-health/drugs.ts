// Model-labelled.
import { termList } from '../term-list.js';

/** By the stem that their English, Dutch and German names share. A salt may follow without a blank. */
const ingredients = termList(`
  acetophenazin*, adinazolam*, agomelatin*, alaproclat*, alprazolam*, amfetamin*, amineptin*,
  amisulprid*, amitriptylin*, amoxapin*, amphetamin*, aripiprazol*, armodafinil*, asenapin*,
  atomoxetin*, *azepam*, benperidol*, benzoctamin*, bifemelan*, brexanolon*, brexpiprazol*,
  bromperidol*, broomperidol*, brotizolam*, bupropion*, buspiron*, butaperazin*, butriptylin*,
  captodiam*, cariprazin*, chloordiazepoxid*, chloorpromazin*, chloorprothixe*, chloorprotixe*,
  chlordiazepoxid*, chlorproethazin*, chlorpromazin*, chlorprothixen*, citalopram*, clomipramin*,
  clopenthixol*, *clorazepa*, clotiapin*, cloxazolam*, clozapin*, cyamemazin*, desipramin*,
  desvenlafaxin*, dexamfetamin*, dexamphetamin*, dexmethylfenida*, dexmethylphenidat*,
  dextroamphetamin*, dibenzepin*, dimetacrin*, dixyrazin*, dosulepin*, dothiepin*, doxepin*,
  duloxetin*, emylcamat*, escitalopram*, esketamin*, estazolam*, etifoxin*, etizolam*, etoperidon*,
  fabomotizol*, fencamfamin*, fenelzin*, fenetyllin*, fenozolon*, fluanison*, flufenazin*,
  fluoxetin*, flupenthixol*, flupentixol*, fluphenazin*, fluspirile*, fluvoxamin*, gepiron*,
  guanfacin*, haloperidol*, hyperici herba, iloperidon*, imipramin*, iprindol*, iproclozid*,
  iproniazid*, isocarboxazid*, johanniskraut*, ketazolam*, levomepromazin*, levomilnacipran*,
  lisdexamfetamin*, lithium*, lofepramin*, loflazepat*, loprazolam*, loxapin*, lumateperon*,
  lurasidon*, maprotilin*, mebutamat*, medifoxamin*, melitracen*, melperon*, mephenoxalon*,
  meprobama*, mesoridazin*, methotrimeprazin*, methylfenida*, methylphenidat*, mexazolam*,
  mianserin*, milnacipran*, minaprin*, mirtazapin*, moclobemid*, modafinil*, molindon*, moperon*,
  mosapramin*, nefazodon*, nialamid*, nomifensin*, nortriptylin*, olanzapin*, opipramol*,
  oxaflozan*, oxitriptan*, oxypertin*, paliperidon*, paroxetin*, pemolin*, penfluridol*, perazin*,
  perfenazin*, periciazin*, pericyazin*, perphenazin*, phenelzin*, pimavanserin*, pimozid*,
  pipamperon*, pipothiazin*, pipotiazin*, pivagabin*, prochlorperazin*, promazin*, prothipendyl*,
  protriptylin*, quetiapin*, quinupramin*, reboxetin*, remoxiprid*, risperidon*,
  serdexmethylphenidat*, sertindol*, sertralin*, sint janskruid, solriamfetol*, st john s wort,
  *sulpirid*, sultoprid*, thiopropazat*, thioproperazin*, thioridazin*, thiothixen*, tianeptin*,
  tiaprid*, tiotixen*, tofisopam*, toloxaton*, tranylcypromin*, trazodon*, triazolam*,
  trifluoperazin*, trifluperidol*, triflupromazin*, trimipramin*, venlafaxin*, veraliprid*,
  vilazodon*, viloxazin*, vortioxetin*, xanomelin*, zaleplon*, zimeldin*, ziprasidon*, zolpidem*,
  *zopiclon*, zotepin*, zuclopenthixol*, zuclopentixol*, zuranolon*,
`);

/** As sold in the US, the UK, the Netherlands and Germany. */
const brands = termList(`
  abilify, adasuve, adderall, adumbran, adzenys, affenid, alaquet, allegron, alventa, ambien,
  amfexa, amineurin, anafranil, anquil, apclaven, aplenzin, aponal, aptensio, ariclaim, aristada,
  arkolamyl, arpoya, asendin, asendis, ativan, atomaid, atosil, atrolak, attentin, aurorix,
  auvelity, aventyl, azstarys, benquil, bikalm, biquelle, bolvidon, bonilux, brancico, brintellix,
  bromazanil, buccastem, buspar, byannli, camcolit, caplyta, celexa, chloractil, ciatyl, cipralex,
  cipramil, cisordinol, citalon, clopixol, clozaril, cobenfy, concerta, concordin, cotempla,
  cymbalta, dalmadorm, dalmane, dapotum, daytrana, delmosart, demetrin, denzapine, depakote,
  depalta, depefex, depixol, desoxyn, desyrel, dexedrine, diazemuls, dipiperon, dogmatil, dolmatil,
  domical, doneurin, dothapax, dozic, drizalma, duciltia, dutonin, dyanavel, ebesque, edluar,
  edronax, efexor, effexor, elavil, elontril, elvanse, emsam, equasym, eskalith, eunerpan, evekeo,
  fanapt, faustan, faverin, fazaclo, fentazin, feprapax, fetzima, fevarin, fluanxol, fluctin,
  focalin, focusim, foraven, forfivo, frisium, gamanil, geodon, glianimon, halcion, haldol, halkid,
  hypnorex, imovane, impromen, insidon, intuniv, invega, jarsin, jatrosom, jornay, kapvay,
  kinecteen, klonopin, laif, largactil, lasea, latuda, lendormin, lentizol, leponex, lexapro,
  lexotan, lexotanil, li liquid, librium, limbitrol, liskonum, litarex, lithobid, lithonate,
  loramet, loxapac, loxitane, ludiomil, lunesta, lustral, luvox, lybalvi, lyogen, majoven, manerix,
  marplan, marsilid, matoride, medikinet, meflynate, mellaril, melleril, melneurin, mentaven,
  metadate, methylin, metyrol, milnaneurax, mintreleq, mirtalich, modecate, moditen, mogadon,
  molipaxin, motipress, motival, mydayis, nardil, navane, neulactil, neurocil, noctamid, noctamide,
  normison, normoc, norpramin, nortrilen, nozinan, nuplazid, nuvigil, okedi, oleptro, opipram, orap,
  oxactin, pamelor, parnate, parstelin, paxil, paxoran, perseris, pertofran, pexeva, piportil,
  politid, prepadine, priadel, pristiq, prolixin, prondol, prosom, prothiaden, provigil, prozac,
  prozep, proziere, prozit, psyquet, psytixol, qelbree, quillichew, quillivant, quilonum, radedorm,
  ranfaxine, ranflutin, reagila, redeptin, remergil, remeron, remestan, restoril, rexulti, rideril,
  risperdal, ritalin, rivotril, rodomel, rohypnol, roxiam, rudotel, rxulti, saphris, sarafem,
  saroten, sarotex, savella, secuado, semap, seotiapim, serdolect, serenace, seresta, seroquel,
  seroxat, serzone, silenor, sinepin, sinequan, solian, solvex, sondate, sparine, spravato, stangyl,
  stelazine, stemetil, stesolid, stilnoct, stilnox, strattera, sulparex, sulpitil, sulpor, sunveniz,
  surmontil, sycrest, symbyax, tafil, taractan, tardcaps, tavor, taxilan, temesta, tenprolide,
  terrazine, thombran, thorazine, tianeurax, tifaxin, tofranil, tolvon, tonpular, tranquilyn,
  tranxeen, tranxene, tranxilium, trazolan, trevicta, trevilor, trilafon, trintellix, triperidol,
  triptafen, trittico, trixat, truxal, tryptizol, uzedy, valdoxan, valium, vaxalin, venaxx, vencarm,
  venlablue, venladex, venlalic, venlaneo, venlasov, vensir, venzip, veractil, versacloz, vexarin,
  viepax, viibryd, vivactil, vivalan, vraylar, vyvanse, wellbutrin, winfex, xaggitin, xanax,
  xenidate, xeplion, xeristar, ximovan, yentreve, zalasta, zaluron, zaponex, zeldox, zenzedi,
  zimovane, zispin, zoleptil, zoloft, zopiclodura, zulresso, zurzuvae, zyban, zypadhera, zyprexa,
`);

export const drugs = [...ingredients, ...brands];

/** Outside the name of a medication, these mean a person or another thing. */
export const medicationTerms = termList(`
  amphero, atarax, benzodiazepin*, clobazam, dominal, droperidol, dutor, felicium, hydroxyzin*,
  hypericum, imap, integrin, lomont, moban, norval, olena, optimax, serax, sonata, tenex, tentin,
  thaden, tryptophan, vistaril,
`);
