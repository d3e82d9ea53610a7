import { Bell, Compass, History, KeyRound } from 'lucide-react';
import { lazy, Suspense, useState } from 'react';
import { Navigate, Route, Routes, useLocation } from 'react-router';
import { useLiveMessages } from '../activity/live.js';
import { tell } from '../activity/sentences.js';
import { useWords } from '../i18n/language.js';
import { useAnnounce } from '../ui/announcer.js';
import { ButtonLink } from '../ui/button.js';
import { CrashBarrier } from '../ui/crash.js';
import { Page } from '../ui/page.js';
import { Empty, Loading } from '../ui/states.js';
import { useMe, usePowers, useVocabulary } from './account.js';
import { ActingNotice } from './acting-notice.js';
import { useDuties } from './duties.js';
import type { Place } from './place.js';
import { Sidebar } from './sidebar.js';

const ActivityPage = lazy(() => import('../activity/activity-page.js'));
const MessagesPage = lazy(() => import('../activity/messages-page.js'));
const AccountPage = lazy(() => import('../account/account-page.js'));

interface Props {
  /** A role's own places: those that come before the ones that all roles share, and after. */
  readonly places: readonly Place[];
  readonly later?: readonly Place[];
}

/** The menu, and beside it the place that the address names. */
export function Shell({ places, later = [] }: Props) {
  const words = useVocabulary();
  const me = useMe();
  const { isActing, mayRead } = usePowers();
  const { isOfficer } = useDuties();
  const announce = useAnnounce();
  const { pathname } = useLocation();
  const { t } = words;

  const [unread, setUnread] = useState(0);
  if (pathname === '/messages' && unread > 0) setUnread(0);
  useLiveMessages(isOfficer, (message) => {
    // The stream is the delegate's own, and these pages are someone else's.
    if (isActing) return;
    setUnread((count) => count + 1);
    announce(tell(words, me, message).text, 'news');
  });

  const all: Place[] = [
    ...places,
    {
      path: '/activity',
      label: t('activity.title', { kind: me.kind }),
      icon: History,
      isOffered: mayRead && isOfficer,
      element: <ActivityPage />,
    },
    {
      path: '/messages',
      label: t('nav.messages'),
      icon: Bell,
      count: unread,
      isOffered: mayRead && isOfficer,
      element: <MessagesPage />,
    },
    ...later,
    {
      path: '/account',
      label: t('nav.account'),
      icon: KeyRound,
      isOffered: !isActing,
      element: <AccountPage />,
    },
  ].filter(({ isOffered = true }) => isOffered);
  const home = <Navigate to={places[0]?.path ?? '/'} replace />;
  return (
    <div className="shell">
      <a className="skip" href="#main">
        {t('nav.skip')}
      </a>
      <Sidebar places={all} />
      <main id="main" tabIndex={-1}>
        {isActing && <ActingNotice />}
        <CrashBarrier key={pathname}>
          <Suspense fallback={<Loading />}>
            <Routes>
              {all.map(({ path, element }) => (
                <Route key={path} path={path} element={element} />
              ))}
              <Route path="/" element={home} />
              <Route path="/sign-in" element={home} />
              <Route path="*" element={<NotFound />} />
            </Routes>
          </Suspense>
        </CrashBarrier>
      </main>
    </div>
  );
}

function NotFound() {
  const { t } = useWords();
  return (
    <Page narrow title={t('notFound.title')}>
      <Empty icon={Compass} title={t('notFound.text')}>
        <ButtonLink to="/">{t('notFound.home')}</ButtonLink>
      </Empty>
    </Page>
  );
}
