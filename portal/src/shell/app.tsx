import { lazy, Suspense } from 'react';
import { Route, Routes } from 'react-router';
import { useSignIn } from '../sign-in/state.js';
import { CrashBarrier } from '../ui/crash.js';
import { Loaded } from '../ui/states.js';
import { Waiting } from './waiting.js';

const SignInPage = lazy(() => import('../sign-in/sign-in-page.js'));
const InvitationPage = lazy(() => import('../sign-in/invitation-page.js'));
const Workplace = lazy(() => import('./workplace.js'));

export function App() {
  const query = useSignIn();
  if (!query.data) {
    return (
      <Waiting>
        <Loaded query={query}>{() => null}</Loaded>
      </Waiting>
    );
  }
  const { current } = query.data;
  return (
    <CrashBarrier>
      <Suspense fallback={<Waiting />}>
        <Routes>
          <Route path="/invitation" element={<InvitationPage signIn={query.data} />} />
          <Route
            path="*"
            element={current ? <Workplace signedIn={current} /> : <SignInPage {...query.data} />}
          />
        </Routes>
      </Suspense>
    </CrashBarrier>
  );
}
