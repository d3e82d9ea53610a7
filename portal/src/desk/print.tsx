import { Printer } from 'lucide-react';
import { useState } from 'react';
import { fetchContent } from '../api/call.js';
import type { BodyOf } from '../api/types.js';
import { LanguageField } from '../forms/language-field.js';
import { useLanguage, useWords } from '../i18n/language.js';
import { Choices } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { saveAnswer } from '../ui/save-file.js';
import type { Attended } from './look.js';
import { ReasonDialog } from './reason-dialog.js';
import { Whom } from './whom.js';

const PRINTS = ['overview', 'trail', 'file'] as const;
/** Those in which the node has words. */
const LANGUAGES = ['en', 'nl', 'de'];

export function PrintButton(her: Attended) {
  const { t } = useWords();
  return (
    <Opener icon={Printer} label={t('print.do')}>
      {(close) => <Print her={her} onClose={close} />}
    </Opener>
  );
}

function Print({ her, onClose }: { her: Attended; onClose: () => void }) {
  const {
    words: { t },
    language: own,
  } = useLanguage();
  const [what, setWhat] = useState<BodyOf<'printForPatient'>['what']>('overview');
  const [language, setLanguage] = useState<string>(own);
  async function run(reason: string) {
    const body = { patient: her.patient, what, reason, language };
    await saveAnswer(await fetchContent('printForPatient', { body }), `${what}.pdf`);
  }
  return (
    <ReasonDialog
      title={t('print.do')}
      submit={t('print.submit')}
      done={t('print.done')}
      {...{ run, onClose }}
    >
      <Whom {...her} />
      <p>{t('print.text')}</p>
      <Choices
        label={t('print.what')}
        value={what}
        onChange={setWhat}
        options={PRINTS.map((value) => ({
          value,
          label: t(`print.${value}`),
          hint: t(`print.${value}.has`),
        }))}
      />
      <LanguageField languages={LANGUAGES} value={language} onChange={setLanguage} />
    </ReasonDialog>
  );
}
