import {
  FileText,
  FlaskConical,
  FolderHeart,
  Inbox,
  ShieldCheck,
  Siren,
  Trash2,
  UserRoundCog,
  UsersRound,
} from 'lucide-react';
import { lazy } from 'react';
import { useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { usePowers } from '../shell/account.js';
import { Shell } from '../shell/shell.js';
import { OverviewPage } from './overview-page.js';

const SharePage = lazy(() => import('./share-page.js'));
const PrecisePage = lazy(() => import('./precise-page.js'));
const RecordsPage = lazy(() => import('./records-page.js'));
const RequestsPage = lazy(() => import('./requests-page.js'));
const StudiesPage = lazy(() => import('./studies-page.js'));
const FormsPage = lazy(() => import('./forms-page.js'));
const DelegationsPage = lazy(() => import('./delegations-page.js'));
const EmergenciesPage = lazy(() => import('./emergencies-page.js'));
const DeletionsPage = lazy(() => import('./deletions-page.js'));
const DataPage = lazy(() => import('./data-page.js'));

export default function PatientPortal() {
  const { t } = useWords();
  const { isActing, mayRead, mayDecide } = usePowers();
  // Her trail would say that a delegate looked at these, so only what waits for them is counted.
  const open = useList('listDeletions', { query: { state: 'open' } }, { enabled: !isActing });
  const requests = useList('listConsentRequests', {}, { enabled: mayDecide });
  return (
    <Shell
      places={[
        {
          path: '/sharing',
          label: t('overview.title'),
          icon: ShieldCheck,
          element: <OverviewPage />,
        },
        { path: '/sharing/new', isOffered: mayDecide, element: <SharePage /> },
        { path: '/sharing/precise', isOffered: mayDecide, element: <PrecisePage /> },
        {
          path: '/records',
          label: t('records.title'),
          icon: FolderHeart,
          isOffered: mayRead,
          element: <RecordsPage />,
        },
        {
          path: '/requests',
          label: t('requests.title'),
          icon: Inbox,
          count: mayDecide ? requests.data?.filter(({ state }) => state === 'open').length : 0,
          element: <RequestsPage />,
        },
        {
          path: '/studies',
          label: t('studies.title'),
          icon: FlaskConical,
          element: <StudiesPage />,
        },
        { path: '/forms', label: t('forms.title'), icon: FileText, element: <FormsPage /> },
      ]}
      later={[
        {
          path: '/deletions',
          label: t('deletions.title'),
          icon: Trash2,
          isOffered: mayRead,
          count: open.data?.filter(({ overdue }) => overdue).length,
          element: <DeletionsPage />,
        },
        {
          path: '/emergencies',
          label: t('emergencies.title'),
          icon: Siren,
          element: <EmergenciesPage />,
        },
        {
          path: '/delegations',
          label: t('delegations.title'),
          icon: UsersRound,
          isOffered: !isActing,
          element: <DelegationsPage />,
        },
        {
          path: '/data',
          label: t('data.title'),
          icon: UserRoundCog,
          isOffered: !isActing,
          element: <DataPage />,
        },
      ]}
    />
  );
}
