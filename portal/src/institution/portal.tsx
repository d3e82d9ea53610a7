import {
  Blocks,
  FlaskConical,
  IdCard,
  Network,
  Siren,
  Upload,
  UserRound,
  UsersRound,
} from 'lucide-react';
import { lazy } from 'react';
import { useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { Shell } from '../shell/shell.js';

const PatientsPage = lazy(() => import('./patients-page.js'));
const StaffPage = lazy(() => import('./staff-page.js'));
const IdentitiesPage = lazy(() => import('./identities-page.js'));
const EmergenciesPage = lazy(() => import('./emergencies-page.js'));
const StudiesPage = lazy(() => import('./studies-page.js'));
const ImportPage = lazy(() => import('./import-page.js'));
const TreesPage = lazy(() => import('./trees-page.js'));
const LedgerPage = lazy(() => import('./ledger-page.js'));

export default function InstitutionPortal() {
  const { t } = useWords();
  const reviews = useList('listEmergencyReviews', { query: { state: 'open' } });
  return (
    <Shell
      places={[
        {
          path: '/patients',
          label: t('patients.title'),
          icon: UserRound,
          element: <PatientsPage />,
        },
        {
          path: '/identities',
          label: t('identities.title'),
          icon: UsersRound,
          element: <IdentitiesPage />,
        },
        { path: '/staff', label: t('staff.title'), icon: IdCard, element: <StaffPage /> },
        {
          path: '/emergencies',
          label: t('emergencies.title'),
          icon: Siren,
          count: reviews.data?.length,
          element: <EmergenciesPage />,
        },
        {
          path: '/studies',
          label: t('studies.title'),
          icon: FlaskConical,
          element: <StudiesPage />,
        },
        { path: '/import', label: t('import.title'), icon: Upload, element: <ImportPage /> },
        { path: '/trees', label: t('trees.title'), icon: Network, element: <TreesPage /> },
        { path: '/ledger', label: t('ledger.title'), icon: Blocks, element: <LedgerPage /> },
      ]}
    />
  );
}
