// Model-labelled.
import { termList } from '../term-list.js';

/** By the stem that their English, Dutch and German names share. */
const ingredients = termList(`
  agalsidase, *alglucosidase, ataluren, berotralstat, *caftor, crizanlizumab, dornase, eliglustat,
  emicizumab, eteplirsen, icatibant, idursulfase, imiglucerase, lanadelumab, laronidase, migalastat,
  miglustat, nitisinon*, *nonacog*, nusinersen, *octocog, onasemnogen*, risdiplam, sapropterin*,
  tetrabenazin*, velaglucerase, voxelotor,
`);

/** As sold in the US, the UK, the Netherlands and Germany. */
const brands = termList(`
  advate, alprolix, alyftrek, benefix, berinert, cerezyme, cinryze, elocta, eloctate, evrysdi,
  fabrazyme, firazyr, haemate, hemlibra, kaftrio, kalydeco, kogenate, kovaltry, kuvan, lumizyme,
  myozyme, orfadin, orkambi, pulmozyme, replagal, spinraza, symdeko, symkevi, takhzyro, translarna,
  trikafta, xenazine, zolgensma,
`);

export const drugs = [...ingredients, ...brands];
