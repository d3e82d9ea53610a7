import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import type { RuleInput } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { Button } from '../ui/button.js';
import { Choices } from '../ui/choices.js';
import { Form } from '../ui/form.js';
import { Section } from '../ui/page.js';
import { Confirmation } from './confirmation.js';
import { ScopeFields, type Draft } from './scope-fields.js';
import { Step } from './steps.js';

const EFFECTS = ['grant', 'revoke', 'block'] as const;
const MOST_EXCEPTIONS = 32;

const filledIn = (draft: Draft): Draft =>
  Object.fromEntries(Object.entries(draft).filter(([, value]) => value !== ''));

/** Any rule that the node can hold, from tree pickers. */
export default function PrecisePage() {
  const { t } = useWords();
  const [search] = useSearchParams();
  const [effect, setEffect] = useState<RuleInput['effect']>();
  const [scope, setScope] = useState<Draft>({ asset: search.get('record') ?? undefined });
  const [exceptions, setExceptions] = useState<Draft[]>([]);
  const [isChecking, setChecking] = useState(false);

  if (effect && isChecking) {
    const rule = { effect, ...filledIn(scope), except: exceptions.map(filledIn) };
    return <Confirmation rule={rule} step={2} onBack={() => setChecking(false)} />;
  }
  const remove = (index: number) => (
    <Button look="quiet" icon={X} onPress={() => setExceptions(exceptions.toSpliced(index, 1))}>
      {t('remove')}
    </Button>
  );
  return (
    <Step step={1} steps={2} title={t('precise.title')} lead={t('precise.lead')}>
      <Form submit={t('continue')} onSubmit={() => setChecking(true)}>
        <Choices
          label={t('precise.effect')}
          value={effect}
          onChange={setEffect}
          options={EFFECTS.map((value) => ({
            value,
            label: t(`precise.${value}`),
            hint: t(`precise.${value}.hint`),
          }))}
        />
        <Section card title={t('precise.scope')}>
          <ScopeFields draft={scope} onChange={setScope} of={effect ?? 'block'} />
        </Section>
        {exceptions.map((draft, index) => (
          <Section
            key={index}
            card
            title={t('precise.exception', { number: index + 1 })}
            actions={remove(index)}
          >
            <ScopeFields
              draft={draft}
              onChange={(changed) => setExceptions(exceptions.with(index, changed))}
              of="exception"
            />
          </Section>
        ))}
        {exceptions.length < MOST_EXCEPTIONS && (
          <div className="row">
            <Button icon={Plus} onPress={() => setExceptions([...exceptions, {}])}>
              {t('precise.addException')}
            </Button>
          </div>
        )}
      </Form>
    </Step>
  );
}
