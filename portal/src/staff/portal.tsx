import { Microscope, Search, Trash2 } from 'lucide-react';
import { lazy } from 'react';
import { useList } from '../api/queries.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Shell } from '../shell/shell.js';

const PatientPage = lazy(() => import('./patient-page.js'));
const CohortsPage = lazy(() => import('./cohorts-page.js'));
const ObligationsPage = lazy(() => import('./obligations-page.js'));

export default function StaffPortal() {
  const { t, trees } = useVocabulary();
  const { roles = [] } = useMe();
  const open = useList('listObligations', { query: { state: 'open' } });
  const work = [
    { path: '/patient', label: t('find.title'), icon: Search, element: <PatientPage /> },
    { path: '/cohorts', label: t('cohorts.title'), icon: Microscope, element: <CohortsPage /> },
  ];
  const onlyResearches =
    roles.length > 0 && roles.every(({ role }) => trees.role.contains('research-staff', role));
  return (
    <Shell
      places={[
        ...(onlyResearches ? work.toReversed() : work),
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
