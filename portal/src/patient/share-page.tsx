import { useState } from 'react';
import { Link, Navigate } from 'react-router';
import { monthsAfter } from '../i18n/days.js';
import { LastDayField } from '../rules/last-day-field.js';
import { presetsFor, ruleFrom, type Preset } from '../rules/presets.js';
import { useMe, usePowers, useVocabulary } from '../shell/account.js';
import { Choices } from '../ui/choices.js';
import { Form } from '../ui/form.js';
import { Confirmation } from './confirmation.js';
import { Step } from './steps.js';

const MONTHS = ['3', '12', '60'] as const;

/** From a preset to a rule in three steps, or two for one that asks nothing. */
export default function SharePage() {
  const { t, trees, label, today, lastDay } = useVocabulary();
  const { institution = '' } = useMe();
  const { decides } = usePowers();
  const [step, setStep] = useState<'what' | 'details' | 'check'>('what');
  const [id, setId] = useState<Preset['id']>();
  const [length, setLength] = useState<(typeof MONTHS)[number] | 'date'>();
  const [date, setDate] = useState('');
  const [sensitive, setSensitive] = useState<'yes' | 'no'>();

  const presets = presetsFor(trees, institution).filter(({ rule }) => decides(rule.dataType));
  if (presets.length === 0) return <Navigate to="/sharing/precise" replace />;
  const preset = presets.find((one) => one.id === id);
  const hasDetails = preset?.rule.effect !== 'block';
  const steps = hasDetails ? 3 : 2;
  const endAfter = (months: string) => monthsAfter(today(), Number(months));

  if (preset && step === 'check') {
    const to = length === 'date' ? date : length && endAfter(length);
    const rule = ruleFrom(preset, hasDetails ? { to, sensitive: sensitive === 'yes' } : {});
    const back = () => setStep(hasDetails ? 'details' : 'what');
    return <Confirmation rule={rule} step={steps} onBack={back} />;
  }
  if (preset && step === 'details') {
    return (
      <Step step={2} steps={steps} title={t(`preset.${preset.id}`)} onBack={() => setStep('what')}>
        <Form submit={t('continue')} onSubmit={() => setStep('check')}>
          <Choices
            label={t('share.howLong')}
            value={length}
            onChange={setLength}
            options={[
              ...MONTHS.map((value) => ({
                value,
                label: t(`share.months${value}`),
                hint: t('scope.until', { day: lastDay(endAfter(value)) }),
              })),
              { value: 'date', label: t('share.untilDate') },
            ]}
          />
          {length === 'date' && <LastDayField isRequired value={date} onChange={setDate} />}
          {preset.asksSensitive && (
            <Choices
              label={t('share.sensitive')}
              value={sensitive}
              onChange={setSensitive}
              options={[
                { value: 'no', label: t('share.sensitiveNo'), hint: t('share.sensitiveNoHint') },
                { value: 'yes', label: t('share.sensitiveYes'), hint: t('share.sensitiveHint') },
              ]}
            />
          )}
        </Form>
      </Step>
    );
  }
  const home = label('institution', institution);
  return (
    <Step step={1} steps={steps} title={t('share.title')} lead={t('share.lead')}>
      <Form submit={t('continue')} onSubmit={() => setStep(hasDetails ? 'details' : 'check')}>
        <Choices
          label={t('share.what')}
          value={id}
          onChange={setId}
          options={presets.map((one) => ({
            value: one.id,
            label: t(`preset.${one.id}`),
            hint: t(`preset.${one.id}.hint`, { home }),
          }))}
        />
      </Form>
      <p>
        {t('share.somethingElse')} <Link to="/sharing/precise">{t('precise.title')}</Link>
      </p>
    </Step>
  );
}
