import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { Button, ButtonLink } from '../ui/button.js';
import { Page } from '../ui/page.js';

interface Props {
  readonly step: number;
  readonly steps: number;
  readonly title: string;
  readonly lead?: string;
  /** Left out, the way back leads to the overview. */
  readonly onBack?: () => void;
  readonly children: ReactNode;
}

export function Step({ step, steps, title, lead, onBack, children }: Props) {
  const { t } = useWords();
  const back = { look: 'quiet', icon: ArrowLeft, children: t('back') } as const;
  const above = (
    <div className="steps">
      {onBack ? <Button {...back} onPress={onBack} /> : <ButtonLink {...back} to="/sharing" />}
      <span className="muted">{t('share.step', { step, steps })}</span>
    </div>
  );
  return (
    <Page key={step} narrow {...{ title, lead, above }}>
      {children}
    </Page>
  );
}
