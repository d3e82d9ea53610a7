import {
  Blocks,
  FilePenLine,
  FlaskConical,
  IdCard,
  ListChecks,
  Network,
  Siren,
  Trash2,
  Upload,
  UserRound,
  UsersRound,
} from 'lucide-react';
import { lazy } from 'react';
import { useAnswer, useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { Shell } from '../shell/shell.js';

const PatientsPage = lazy(() => import('./patients-page.js'));
const StaffPage = lazy(() => import('./staff-page.js'));
const IdentitiesPage = lazy(() => import('./identities-page.js'));
const ReviewsPage = lazy(() => import('./reviews-page.js'));
const CorrectionsPage = lazy(() => import('./corrections-page.js'));
const ObligationsPage = lazy(() => import('../deletions/obligations-page.js'));
const EmergenciesPage = lazy(() => import('./emergencies-page.js'));
const StudiesPage = lazy(() => import('./studies-page.js'));
const ImportPage = lazy(() => import('./import-page.js'));
const TreesPage = lazy(() => import('./trees-page.js'));
const LedgerPage = lazy(() => import('./ledger-page.js'));

export default function InstitutionPortal() {
  const { t } = useWords();
  const reviews = useList('listEmergencyReviews', { query: { state: 'open' } });
  const { id } = useMe();
  // One import can hold back thousands, so only their first page is counted.
  const heldBack = useAnswer('listReviews', { query: { limit: 50 } }).data;
  const corrections = useList('listCorrections', { query: { state: 'open' } });
  const owed = useAnswer('listObligations', { query: { state: 'open', limit: 50 } }).data;
  const merges = useList('listMerges');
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
          count: merges.data?.filter(({ awaits }) => awaits === id).length,
          element: <IdentitiesPage />,
        },
        {
          path: '/reviews',
          label: t('review.title'),
          icon: ListChecks,
          count: heldBack?.items.length,
          hasMore: heldBack?.next !== undefined,
          element: <ReviewsPage />,
        },
        {
          path: '/corrections',
          label: t('corrections.title'),
          icon: FilePenLine,
          count: corrections.data?.length,
          element: <CorrectionsPage />,
        },
        { path: '/staff', label: t('staff.title'), icon: IdCard, element: <StaffPage /> },
        {
          path: '/leavers',
          label: t('leavers.title'),
          icon: Trash2,
          count: owed?.items.length,
          hasMore: owed?.next !== undefined,
          element: <ObligationsPage />,
        },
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
