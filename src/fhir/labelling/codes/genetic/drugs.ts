// Model-labelled.
import { termList } from '../term-list.js';

/** By the stem that their English, Dutch and German names share. A salt may follow without a blank. */
const ingredients = termList(`
  agalsidase*, *alglucosidase*, asfotase*, ataluren*, berotralstat*, burosumab*, *caftor*, carglum*,
  casimersen*, cerliponase*, conestat*, crizanlizumab*, cysteamin*, deutetrabenazin*, dornase*,
  eliglustat*, emicizumab*, eteplirsen*, exagamglogen*, givosiran*, golodirsen*, icatibant*,
  idursulfase*, imiglucerase*, inotersen*, lanadelumab*, laronidase*, lomitapid*, lumasiran*,
  mercaptamin*, migalastat*, miglustat*, mitapivat*, nitisinon*, *nonacog*, nusinersen*, *octocog*,
  olipudase*, omaveloxolon*, onasemnogen*, patisiran*, pegvaliase*, risdiplam*, sapropterin*,
  sebelipase*, *sulfase*, taliglucerase*, tetrabenazin*, trientin*, velaglucerase*, viltolarsen*,
  voretigen*, voxelotor*, vutrisiran*,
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
