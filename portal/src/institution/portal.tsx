import {
  Blocks,
  Bot,
  FilePenLine,
  FlaskConical,
  IdCard,
  ListChecks,
  Network,
  Trash2,
  Upload,
  UsersRound,
} from 'lucide-react';
import { lazy } from 'react';
import { useAnswer, useList } from '../api/queries.js';
import { useDeskPlaces } from '../desk/places.js';
import { useWords } from '../i18n/language.js';
import { useOversightPlaces } from '../oversight/places.js';
import { useMe } from '../shell/account.js';
import { useDuties } from '../shell/duties.js';
import type { Place } from '../shell/place.js';
import { Shell } from '../shell/shell.js';

const StaffPage = lazy(() => import('./staff-page.js'));
const ProgramsPage = lazy(() => import('./programs-page.js'));
const IdentitiesPage = lazy(() => import('./identities-page.js'));
const ReviewsPage = lazy(() => import('./reviews-page.js'));
const CorrectionsPage = lazy(() => import('./corrections-page.js'));
const ObligationsPage = lazy(() => import('../deletions/obligations-page.js'));
const StudiesPage = lazy(() => import('./studies-page.js'));
const ImportPage = lazy(() => import('./import-page.js'));
const TreesPage = lazy(() => import('./trees-page.js'));
const LedgerPage = lazy(() => import('./ledger-page.js'));

export default function InstitutionPortal() {
  const { isFull } = useDuties();
  const desk = useDeskPlaces();
  const oversight = useOversightPlaces();
  const administration = useAdministrationPlaces(isFull);
  return <Shell places={[...desk, ...oversight, ...(isFull ? administration : [])]} />;
}

/** For full administrators only. */
function useAdministrationPlaces(enabled: boolean): Place[] {
  const { t } = useWords();
  const { id } = useMe();
  // One import can hold back thousands, so only their first page is counted.
  const heldBack = useAnswer('listReviews', { query: { limit: 50 } }, { enabled }).data;
  const corrections = useList('listCorrections', { query: { state: 'open' } }, { enabled });
  const owed = useAnswer(
    'listObligations',
    { query: { state: 'open', limit: 50 } },
    { enabled },
  ).data;
  const merges = useList('listMerges', {}, { enabled });
  return [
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
    { path: '/programs', label: t('programs.title'), icon: Bot, element: <ProgramsPage /> },
    {
      path: '/leavers',
      label: t('leavers.title'),
      icon: Trash2,
      count: owed?.items.length,
      hasMore: owed?.next !== undefined,
      element: <ObligationsPage />,
    },
    { path: '/studies', label: t('studies.title'), icon: FlaskConical, element: <StudiesPage /> },
    { path: '/import', label: t('import.title'), icon: Upload, element: <ImportPage /> },
    { path: '/trees', label: t('trees.title'), icon: Network, element: <TreesPage /> },
    { path: '/ledger', label: t('ledger.title'), icon: Blocks, element: <LedgerPage /> },
  ];
}
