import { X } from 'lucide-react';
import { createContext, use, useEffect, useState, type ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';

const SHOWN_MS = 12_000;

const AnnouncerContext = createContext<(text: string) => void>(() => undefined);

/** Says in passing what has just happened. Whatever it says can also be read on some page. */
export const useAnnounce = () => use(AnnouncerContext);

export function Announcer({ children }: { children: ReactNode }) {
  const { t } = useWords();
  const [shown, setShown] = useState<{ text: string }>();
  const [announce] = useState(() => (text: string) => setShown({ text }));
  useEffect(() => {
    const timer = setTimeout(() => setShown(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [shown]);

  return (
    <AnnouncerContext value={announce}>
      {children}
      <div className="announcer" role="status">
        {shown && (
          <div className="toast">
            <p>{shown.text}</p>
            <Button
              look="quiet"
              icon={X}
              aria-label={t('dismiss')}
              onPress={() => setShown(undefined)}
            />
          </div>
        )}
      </div>
    </AnnouncerContext>
  );
}
