import { FolderHeart, ShieldCheck, Trash2, UserRoundCog } from 'lucide-react';
import { lazy } from 'react';
import { useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { Shell } from '../shell/shell.js';
import { OverviewPage } from './overview-page.js';

const SharePage = lazy(() => import('./share-page.js'));
const PrecisePage = lazy(() => import('./precise-page.js'));
const RecordsPage = lazy(() => import('./records-page.js'));
const DeletionsPage = lazy(() => import('./deletions-page.js'));
const DataPage = lazy(() => import('./data-page.js'));

export default function PatientPortal() {
  const { t } = useWords();
  const open = useList('listDeletions', { query: { state: 'open' } });
  return (
    <Shell
      places={[
        {
          path: '/sharing',
          label: t('overview.title'),
          icon: ShieldCheck,
          element: <OverviewPage />,
        },
        { path: '/sharing/new', element: <SharePage /> },
        { path: '/sharing/precise', element: <PrecisePage /> },
        {
          path: '/records',
          label: t('records.title'),
          icon: FolderHeart,
          element: <RecordsPage />,
        },
      ]}
      later={[
        {
          path: '/deletions',
          label: t('deletions.title'),
          icon: Trash2,
          count: open.data?.filter(({ overdue }) => overdue).length,
          element: <DeletionsPage />,
        },
        { path: '/data', label: t('data.title'), icon: UserRoundCog, element: <DataPage /> },
      ]}
    />
  );
}
