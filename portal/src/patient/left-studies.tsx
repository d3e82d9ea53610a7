import { useList } from '../api/queries.js';
import { useVocabulary } from '../shell/account.js';
import { Notice } from '../ui/notice.js';

/** Beside a new grant: the studies below its purpose that it does not bring her back into. */
export function LeftStudies({ purpose }: { purpose: string }) {
  const { t, list, trees } = useVocabulary();
  const isBroad = !trees.purpose.find(purpose)?.leaf;
  const { data: studies = [] } = useList('listStudies', {}, { enabled: isBroad });
  const titles = studies
    .filter(({ id }) => id !== purpose && trees.purpose.contains(purpose, id))
    .filter(({ state, participation }) => state === 'open' && participation?.state === 'withdrawn')
    .map(({ title }) => title);
  return titles.length > 0 && <Notice>{t('study.staysOut', { studies: list(titles) })}</Notice>;
}
