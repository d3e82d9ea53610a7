import { useState } from 'react';
import { useAnswer, useList } from '../api/queries.js';
import type { Form } from '../api/types.js';
import { useTitle } from '../forms/form-row.js';
import { useWords } from '../i18n/language.js';
import { Select } from '../ui/fields.js';
import { Page, Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';
import { Charts } from './chart.js';

const OF_A_FORM = ['signed', 'declined', 'withdrawn', 'expiring'] as const;
const OF_READS = ['byStaff', 'byOthers'] as const;

export default function FiguresPage() {
  const { t } = useWords();
  return (
    <Page narrow title={t('figures.title')} lead={t('figures.lead')}>
      <Loaded query={useList('listForms')}>{(forms) => <Figures forms={forms} />}</Loaded>
    </Page>
  );
}

function Figures({ forms }: { forms: readonly Form[] }) {
  const { t } = useWords();
  const titleOf = useTitle();
  const [id, setId] = useState(forms[0]?.id);
  const query = useAnswer('getFigures', { query: { form: id } });
  return (
    <>
      {id !== undefined && (
        <Select
          label={t('figures.form')}
          value={id}
          onChange={setId}
          options={forms.map((form) => [form.id, titleOf(form)])}
        />
      )}
      <Loaded query={query}>
        {({ smallest, form, reads }) => (
          <>
            <p className="muted">{t('figures.hidden', { smallest })}</p>
            {form && (
              <Section title={t('signed.title')}>
                <Charts
                  smallest={smallest}
                  charts={OF_A_FORM.map((name) => ({
                    title: t(`figures.${name}`),
                    series: form[name],
                  }))}
                />
              </Section>
            )}
            <Section title={t('figures.reads')}>
              <Charts
                smallest={smallest}
                charts={OF_READS.map((name) => ({
                  title: t(`figures.${name}`),
                  series: reads[name],
                }))}
              />
            </Section>
          </>
        )}
      </Loaded>
    </>
  );
}
