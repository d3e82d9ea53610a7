import type { RuleInput } from '../api/types.js';
import { LastDayField } from '../rules/last-day-field.js';
import { what } from '../rules/phrases.js';
import { usePowers } from '../shell/account.js';
import { TreeField } from '../trees/tree-field.js';
import { TREES } from '../trees/vocabulary.js';
import { TextInput } from '../ui/fields.js';
import { Fold } from '../ui/fold.js';
import { Notice } from '../ui/notice.js';
import { ContactField } from './contact-field.js';
import { useWording } from './wording.js';

/** A scope while it is written. A field that was emptied is the empty string. */
export type Draft = NonNullable<RuleInput['except']>[number];

interface Props {
  readonly draft: Draft;
  readonly onChange: (draft: Draft) => void;
  readonly of: RuleInput['effect'] | 'exception';
}

export function ScopeFields({ draft, onChange, of }: Props) {
  const words = useWording([draft]);
  const { t, today } = words;
  const { dataTypes } = usePowers();
  const field = (name: keyof Draft) => ({
    value: draft[name] ?? '',
    onChange: (value: string) => onChange({ ...draft, [name]: value }),
  });
  // She picks each of a rule's nodes, "everyone" too. An exception is narrowed only where she says.
  const isRule = of !== 'exception';
  const start = field('from').value || today();
  const end = (
    <LastDayField
      {...field('to')}
      hint={of === 'grant' ? undefined : t('precise.noEnd')}
      isRequired={of === 'grant'}
      min={start}
    />
  );
  return (
    <>
      {draft.asset && (
        <Notice>{t('precise.oneRecord', { what: what(words, { asset: draft.asset }) })}</Notice>
      )}
      {!isRule && <p className="muted">{t('precise.exceptionHint')}</p>}
      <div className="columns">
        {TREES.filter((tree) => tree !== 'dataType' || !draft.asset).map((tree) => (
          <TreeField
            key={tree}
            {...field(tree)}
            tree={tree}
            label={t(`scope.${tree}`)}
            within={tree === 'dataType' ? dataTypes : undefined}
            isRequired={isRule}
          />
        ))}
        {isRule && end}
      </div>
      <Fold summary={t('precise.more')}>
        <div className="columns">
          <ContactField
            {...field('processor')}
            label={t('precise.person')}
            anyone={t('activity.anyone')}
          />
          <TextInput {...field('from')} type="date" label={t('precise.firstDay')} min={today()} />
          {!isRule && end}
          <TextInput {...field('dataFrom')} type="date" label={t('precise.dataFrom')} />
          <TextInput
            {...field('dataTo')}
            type="date"
            label={t('precise.dataTo')}
            min={draft.dataFrom}
          />
        </div>
      </Fold>
    </>
  );
}
