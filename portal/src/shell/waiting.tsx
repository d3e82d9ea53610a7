import type { ReactNode } from 'react';
import { Logo } from '../ui/logo.js';
import { Loading } from '../ui/states.js';

/** The whole window, before it is known whose portal it is to be. */
export function Waiting({ children = <Loading /> }: { children?: ReactNode }) {
  return (
    <main className="waiting">
      <Logo />
      <h1>Placet</h1>
      {children}
    </main>
  );
}
