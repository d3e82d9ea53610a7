import { Eye, Hand, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { LanguageSwitch } from '../shell/language-switch.js';
import { Logo } from '../ui/logo.js';

const PROMISES = [
  ['decide', ShieldCheck],
  ['see', Eye],
  ['stop', Hand],
] as const;

/** The frame of the pages that come before the sign-in. */
export function Entrance({ children }: { children: ReactNode }) {
  const { t } = useWords();
  return (
    <div className="entrance">
      <header>
        <p className="wordmark">
          <Logo />
          Placet
        </p>
        <LanguageSwitch />
      </header>
      <main>{children}</main>
      <aside>
        <svg className="circles" viewBox="0 0 400 400" aria-hidden="true">
          {[70, 115, 160, 198].map((radius) => (
            <circle key={radius} className="orbit" cx="200" cy="200" r={radius} />
          ))}
          <circle className="self" cx="200" cy="200" r="30" />
          <circle cx="139" cy="234" r="11" />
          <circle cx="229" cy="311" r="9" />
          <circle cx="92" cy="161" r="9" />
          <circle className="outside" cx="87" cy="313" r="8" />
          <circle className="outside" cx="166" cy="395" r="4" />
        </svg>
        <p className="motto">{t('entrance.motto')}</p>
        <ul>
          {PROMISES.map(([promise, Icon]) => (
            <li key={promise}>
              <Icon />
              {t(`entrance.${promise}`)}
            </li>
          ))}
        </ul>
      </aside>
    </div>
  );
}
