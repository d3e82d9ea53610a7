import { useNavigate } from 'react-router';
import { useAction, useList } from '../api/queries.js';
import type { RuleInput } from '../api/types.js';
import { useLanguage } from '../i18n/language.js';
import { caveatsOf, describeRule, wordingOf } from '../rules/sentences.js';
import { isPause, type Scope } from '../rules/terms.js';
import { useAnnounce } from '../ui/announcer.js';
import { Form } from '../ui/form.js';
import { Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { carryOut, usePreview } from './change.js';
import { LeftStudies } from './left-studies.js';
import { WhatChanges } from './preview.js';
import { RuleText } from './rule-text.js';
import { Step } from './steps.js';
import { useWording } from './wording.js';

interface Props {
  readonly rule: RuleInput;
  readonly step: number;
  readonly onBack: () => void;
}

/** The last step: the words that she agrees to, and what they will do. */
export function Confirmation({ rule, step, onBack }: Props) {
  const { language } = useLanguage();
  const words = useWording([rule]);
  const { t } = words;
  const announce = useAnnounce();
  const navigate = useNavigate();
  const { data: inForce = [] } = useList('listConsents');
  const scopes = [rule, ...(rule.except ?? [])];
  const contacts = useList('listContacts', {}, { enabled: scopes.some((one) => one.processor) });
  const named = <S extends Scope>(scope: S) => ({
    ...scope,
    processorName: contacts.data?.find(({ id }) => id === scope.processor)?.name,
  });
  const terms = { ...named(rule), except: rule.except?.map(named) };
  const description = describeRule(words, terms);

  const isGrant = rule.effect === 'grant';
  const preview = usePreview({ add: rule });
  const confirm = useAction(
    async () => {
      const wording = { text: wordingOf(description), language };
      await carryOut({ add: { ...rule, wording } }, isGrant);
      await navigate('/sharing');
    },
    () => announce(t('share.saved')),
  );
  return (
    <Step
      step={step}
      steps={step}
      title={t('share.check')}
      lead={t('share.checkLead')}
      onBack={onBack}
    >
      <Form
        submit={t(`share.confirm.${rule.effect}`)}
        isDisabled={isGrant && preview.isPending}
        action={confirm}
        onSubmit={confirm.mutate}
      >
        <RuleText {...description} />
        {isGrant && inForce.some(isPause) && <Notice tone="warn">{t('share.paused')}</Notice>}
        {caveatsOf(words, terms, inForce).map((caveat) => (
          <Notice key={caveat}>{caveat}</Notice>
        ))}
        {isGrant && rule.purpose && <LeftStudies purpose={rule.purpose} />}
        <Section title={t('preview.title')}>
          <WhatChanges query={preview} />
        </Section>
        <p className="muted">{t(`share.undo.${rule.effect}`)}</p>
      </Form>
    </Step>
  );
}
