import { X } from 'lucide-react';
import { createContext, use, useEffect, useState, type ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';

const SHOWN_MS = 12_000;

/** What the person has just done, and what came in since. News never hides a confirmation. */
type Topic = 'done' | 'news';
type Announce = (text: string, topic?: Topic) => void;

const AnnouncerContext = createContext<Announce>(() => undefined);

/** Says in passing what has just happened. Whatever it says can also be read on some page. */
export const useAnnounce = () => use(AnnouncerContext);

export function Announcer({ children }: { children: ReactNode }) {
  const { t } = useWords();
  const [shown, setShown] = useState<Partial<Record<Topic, string>>>();
  const [announce] = useState<Announce>(() => (text: string, topic: Topic = 'done') => {
    // Older news has had its turn once the person acts.
    setShown((before) => (topic === 'done' ? { done: text } : { ...before, news: text }));
  });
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
            <div>
              {shown.done && <p>{shown.done}</p>}
              {shown.news && <p>{shown.news}</p>}
            </div>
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
