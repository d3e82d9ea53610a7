import { useId, type ReactNode } from 'react';
import { useWords } from '../i18n/language.js';
import { StandIn } from '../ui/fields.js';
import { Notice } from '../ui/notice.js';
import { Loaded } from '../ui/states.js';
import { LanguageField } from './language-field.js';
import { SheetToTick } from './sheet.js';
import type { Filling } from './use-filling.js';

/** What she reads and ticks on a screen, above her signature. */
export function Signing({ filling, children }: { filling: Filling; children: ReactNode }) {
  const { t } = useWords();
  const id = useId();
  const { lacking, saysNo } = filling;
  return (
    <>
      <LanguageField {...filling.language} />
      <Loaded query={filling.sheet}>
        {(sheet) => (
          <>
            <SheetToTick sheet={sheet} {...filling.ticks} />
            <div id={id} className="field" role="status" tabIndex={-1}>
              {saysNo && <Notice tone="warn">{t('sheet.saysNo')}</Notice>}
              {lacking && <Notice tone="warn">{t('sheet.needs', { part: lacking })}</Notice>}
            </div>
            {lacking && <StandIn id={id} label={lacking} complaint={t('sheet.tickIt')} />}
            {children}
          </>
        )}
      </Loaded>
    </>
  );
}
