import { Blocks, IdCard, Network, Upload, UserRound } from 'lucide-react';
import { lazy } from 'react';
import { useWords } from '../i18n/language.js';
import { Shell } from '../shell/shell.js';

const PatientsPage = lazy(() => import('./patients-page.js'));
const StaffPage = lazy(() => import('./staff-page.js'));
const ImportPage = lazy(() => import('./import-page.js'));
const TreesPage = lazy(() => import('./trees-page.js'));
const LedgerPage = lazy(() => import('./ledger-page.js'));

export default function InstitutionPortal() {
  const { t } = useWords();
  return (
    <Shell
      places={[
        {
          path: '/patients',
          label: t('patients.title'),
          icon: UserRound,
          element: <PatientsPage />,
        },
        { path: '/staff', label: t('staff.title'), icon: IdCard, element: <StaffPage /> },
        { path: '/import', label: t('import.title'), icon: Upload, element: <ImportPage /> },
        { path: '/trees', label: t('trees.title'), icon: Network, element: <TreesPage /> },
        { path: '/ledger', label: t('ledger.title'), icon: Blocks, element: <LedgerPage /> },
      ]}
    />
  );
}
