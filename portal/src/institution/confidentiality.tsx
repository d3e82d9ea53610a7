import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import { useWords } from '../i18n/language.js';
import { useMe } from '../shell/account.js';
import { useAnnounce } from '../ui/announcer.js';
import { Opener } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { Section } from '../ui/page.js';

const AGES = Array.from({ length: 31 }, (_, years) => years);

/** The age from which a patient keeps things from her guardians. */
export function AgeOfConfidentiality() {
  const { t } = useWords();
  const years = useMe().ageOfConfidentiality;
  return (
    <Section card title={t('confidentiality.title')} lead={t('confidentiality.lead', { years })}>
      <div className="row">
        <Opener label={t('confidentiality.propose')}>
          {(close) => <Motion onClose={close} />}
        </Opener>
      </div>
    </Section>
  );
}

function Motion({ onClose }: { onClose: () => void }) {
  const { t } = useWords();
  const announce = useAnnounce();
  const [age, setAge] = useState('');
  const propose = useAction(
    () => call('proposeMotion', { body: { kind: 'age-of-confidentiality', years: Number(age) } }),
    ({ adopted }) => {
      onClose();
      announce(t(adopted ? 'confidentiality.adopted' : 'trees.waiting'));
    },
  );
  return (
    <FormDialog
      title={t('confidentiality.propose')}
      submit={t('trees.propose')}
      isDisabled={age === ''}
      action={propose}
      onSubmit={propose.mutate}
      onClose={onClose}
    >
      <Select
        label={t('confidentiality.age')}
        value={age}
        onChange={setAge}
        options={[
          ['', t('tree.choose')],
          ...AGES.map((years) => [String(years), t('confidentiality.years', { years })] as const),
        ]}
      />
      <p>{t('confidentiality.effect')}</p>
    </FormDialog>
  );
}
