import { ClipboardCheck, FileSpreadsheet, FileText, UserRound } from 'lucide-react';
import { lazy } from 'react';
import { useAnswer } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useDuties } from '../shell/duties.js';
import type { Place } from '../shell/place.js';

const PatientsPage = lazy(() => import('./patients-page.js'));
const PatientPage = lazy(() => import('./patient-page.js'));
const ChecksPage = lazy(() => import('./checks-page.js'));
const SignedPage = lazy(() => import('./signed-page.js'));
const FormsPage = lazy(() => import('../publishing/forms-page.js'));
const UploadPage = lazy(() => import('../uploads/upload-page.js'));

export function useDeskPlaces(): Place[] {
  const { t } = useWords();
  const { isClerk } = useDuties();
  const waiting = useAnswer('listWaitingForms', { query: { limit: 50 } }).data;
  return [
    { path: '/patients', label: t('patients.title'), icon: UserRound, element: <PatientsPage /> },
    { path: '/patients/:id', element: <PatientPage /> },
    {
      path: '/checks',
      label: t('checks.title'),
      icon: ClipboardCheck,
      count: waiting?.items.length,
      hasMore: waiting?.next !== undefined,
      element: <ChecksPage />,
    },
    { path: '/signed/:id', element: <SignedPage /> },
    { path: '/forms', label: t('forms.title'), icon: FileText, element: <FormsPage /> },
    {
      path: '/upload',
      label: t('upload.title'),
      icon: FileSpreadsheet,
      isOffered: isClerk,
      element: <UploadPage />,
    },
  ];
}
