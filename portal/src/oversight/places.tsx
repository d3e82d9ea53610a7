import { ChartColumn, ClockAlert, Eye, Siren } from 'lucide-react';
import { lazy } from 'react';
import { useList } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import type { Place } from '../shell/place.js';

const FiguresPage = lazy(() => import('./figures-page.js'));
const AccessLogPage = lazy(() => import('./access-log-page.js'));
const DeletionsPage = lazy(() => import('./deletions-page.js'));
const EmergenciesPage = lazy(() => import('../institution/emergencies-page.js'));

export function useOversightPlaces(): Place[] {
  const { t } = useWords();
  const { isOfficer: isOffered } = useDuties();
  const open = { query: { state: 'open' } } as const;
  const reviews = useList('listEmergencyReviews', open, { enabled: isOffered });
  return [
    { path: '/figures', label: t('figures.title'), icon: ChartColumn, element: <FiguresPage /> },
    {
      path: '/access-log',
      label: t('log.title'),
      icon: Eye,
      isOffered,
      element: <AccessLogPage />,
    },
    {
      path: '/deletions',
      label: t('owed.title'),
      icon: ClockAlert,
      isOffered,
      element: <DeletionsPage />,
    },
    {
      path: '/emergencies',
      label: t('emergencies.title'),
      icon: Siren,
      isOffered,
      count: reviews.data?.length,
      element: <EmergenciesPage />,
    },
  ];
}
