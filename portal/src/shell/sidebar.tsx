import { useMutation } from '@tanstack/react-query';
import { LogOut, Menu, X } from 'lucide-react';
import { useState } from 'react';
import { NavLink } from 'react-router';
import { call } from '../api/call.js';
import { leaveAfter } from '../api/leave.js';
import { Button } from '../ui/button.js';
import { Logo } from '../ui/logo.js';
import { Failure } from '../ui/notice.js';
import { useMe, useVocabulary } from './account.js';
import { LanguageSwitch } from './language-switch.js';
import type { Place } from './place.js';

/** On a narrow screen it is a bar at the top, whose button unfolds the menu. */
export function Sidebar({ places }: { places: readonly Place[] }) {
  const { t, label } = useVocabulary();
  const me = useMe();
  const [isOpen, setOpen] = useState(false);
  const signOut = useMutation({
    mutationFn: () => leaveAfter('signed-out', () => call('signOut')),
  });
  const isWaiting = places.some(({ count }) => count);
  return (
    <header className="sidebar" data-open={isOpen || undefined} data-news={isWaiting || undefined}>
      <div className="brand">
        <Logo />
        <p>
          <strong>{me.institution ? label('institution', me.institution) : me.name}</strong>
          <span>{t('nav.portal', { kind: me.kind })}</span>
        </p>
        <Button
          icon={isOpen ? X : Menu}
          aria-expanded={isOpen}
          aria-controls="menu"
          onPress={() => setOpen(!isOpen)}
        >
          {t('nav.menu')}
        </Button>
      </div>
      <div className="menu" id="menu">
        <nav aria-label={t('nav.menu')}>
          {places.map(
            ({ path, label: text, icon: Icon, count = 0, hasMore }) =>
              Icon && (
                <NavLink key={path} to={path} onClick={() => setOpen(false)}>
                  <Icon />
                  {text}
                  {count > 0 && (
                    <span className="count">
                      <span aria-hidden>{hasMore ? `${count}+` : count}</span>
                      <span className="unseen">
                        {t(hasMore ? 'nav.waitingMore' : 'nav.waiting', { count })}
                      </span>
                    </span>
                  )}
                </NavLink>
              ),
          )}
        </nav>
        <div className="whoami">
          <p>
            <span className="small muted">{t('nav.signedInAs')}</span>
            <strong>{me.staff ?? me.delegate ?? me.name}</strong>
          </p>
          <LanguageSwitch />
          <Button
            look="quiet"
            icon={LogOut}
            isPending={signOut.isPending}
            onPress={() => signOut.mutate()}
          >
            {t('nav.signOut')}
          </Button>
          <Failure error={signOut.error} />
        </div>
      </div>
    </header>
  );
}
