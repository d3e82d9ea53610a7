import { Download } from 'lucide-react';
import { urlOf } from '../api/call.js';
import type { SignedForm } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { DownloadLink } from '../ui/button.js';

/** The copy of a signed form, and its scan. A scan is only ever saved, and never shown here. */
export function Downloads({ id, hasScan }: Pick<SignedForm, 'id' | 'hasScan'>) {
  const { t } = useWords();
  const link = { look: 'quiet', icon: Download, describedBy: id } as const;
  return (
    <>
      <DownloadLink {...link} href={urlOf('getSignedCopy', { params: { id } })}>
        {t('signed.copy')}
      </DownloadLink>
      {hasScan && (
        <DownloadLink {...link} href={urlOf('getScan', { params: { id } })}>
          {t('signed.scan')}
        </DownloadLink>
      )}
    </>
  );
}
