// Model-labelled.
import { termList } from '../term-list.js';

/** By the stem that their English, Dutch and German names share. A salt may follow without a blank. */
const ingredients = termList(`
  *afusp, alglucerase*, *alglucosidase*, arimoclomol*, asfotase*, ataluren*, autotemcel,
  berotralstat*, burosumab*, *caftor*, carglum*, casimersen*, catridecacog*, cerliponase*,
  concizumab*, conestat*, crizanlizumab*, cysteamin*, deutetrabenazin*, donidalorsen*, dornase*,
  drisapersen*, ecallantid*, eliglustat*, emicizumab*, eplontersen*, eteplirsen*, exagamglogen*,
  fenylbutyra*, fitusiran*, fosdenopterin*, *galsidase*, garadacimab*, givinostat*, givosiran*,
  *glucosidase alfa, golodirsen*, icatibant*, idursulfase*, imiglucerase*, inotersen*, lanadelumab*,
  laronidase*, lomitapid*, lonafarnib*, lumasiran*, marstacimab*, mercaptamin*, migalastat*,
  miglustat*, mitapivat*, nedosiran*, nitisinon*, *nonacog*, nusinersen*, *octocog*, olipudase*,
  omaveloxolon*, onasemnogen*, palovaroten*, *parvovec, patisiran*, pegvaliase*, pegzilarginase*,
  phenylbutyrat*, risdiplam*, sacrosidase*, sapropterin*, sebelipase*, sebetralstat*, sepiapterin*,
  *sulfase*, taliglucerase*, tetrabenazin*, tofersen*, trientin*, triheptanoin*, trofinetid*,
  velaglucerase*, velmanase*, vestronidase*, viltolarsen*, vonicog*, voretigen*, voxelotor*,
  vutrisiran*,
`);

/** As sold in the US, the UK, the Netherlands and Germany. */
const brands = termList(`
  adakveo, advate, aldurazyme, alprolix, alyftrek, amvuttra, austedo, benefix, berinert, casgevy,
  cerdelga, cerezyme, cinryze, crysvita, cystagon, elaprase, elocta, eloctate, evrysdi, fabrazyme,
  firazyr, galafold, haemate, hemlibra, kaftrio, kalydeco, kogenate, kovaltry, kuvan, lumizyme,
  luxturna, myozyme, naglazyme, novoeight, onpattro, orfadin, orkambi, orladeyo, oxbryta, pulmozyme,
  refacto, replagal, ruconest, spinraza, strensiq, symdeko, symkevi, takhzyro, translarna, trikafta,
  vimizim, vpriv, xenazine, zavesca, zolgensma,
`);

export const drugs = [...ingredients, ...brands];
