import { FlaskConical, Microscope, Search, Send, Trash2 } from 'lucide-react';
import { lazy } from 'react';
import { useList } from '../api/queries.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Shell } from '../shell/shell.js';

const PatientPage = lazy(() => import('./patient-page.js'));
const CohortsPage = lazy(() => import('./cohorts-page.js'));
const RequestsPage = lazy(() => import('./requests-page.js'));
const StudiesPage = lazy(() => import('./studies-page.js'));
const ObligationsPage = lazy(() => import('../deletions/obligations-page.js'));

export default function StaffPortal() {
  const { t, trees } = useVocabulary();
  const { roles = [] } = useMe();
  const open = useList('listObligations', { query: { state: 'open' } });
  const care = [
    { path: '/patient', label: t('find.title'), icon: Search, element: <PatientPage /> },
    { path: '/requests', label: t('asking.title'), icon: Send, element: <RequestsPage /> },
  ];
  const research = [
    { path: '/cohorts', label: t('cohorts.title'), icon: Microscope, element: <CohortsPage /> },
    { path: '/studies', label: t('studies.title'), icon: FlaskConical, element: <StudiesPage /> },
  ];
  const onlyResearches =
    roles.length > 0 && roles.every(({ role }) => trees.role.contains('research-staff', role));
  return (
    <Shell
      places={[
        ...(onlyResearches ? [...research, ...care] : [...care, ...research]),
        {
          path: '/deletions',
          label: t('obligations.title'),
          icon: Trash2,
          count: open.data?.length,
          element: <ObligationsPage />,
        },
      ]}
    />
  );
}
