import type { FormInput } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { ROOT } from '../trees/tree.js';
import { TreeField } from '../trees/tree-field.js';
import { TREES } from '../trees/vocabulary.js';
import { Select, TextInput } from '../ui/fields.js';
import { ListField } from '../ui/list-field.js';

type Rule = FormInput['parts'][number]['rules'][number];
type Scope = NonNullable<Rule['except']>[number];

const DATA = ['all', 'new', 'earlier'] as const;
const MOST = 8;
const YEARS = { type: 'number', min: '1', max: '100' } as const;

/** What a tick on one part grants. */
export function RulesField(field: { value: readonly Rule[]; onChange: (rules: Rule[]) => void }) {
  const { t } = useWords();
  return (
    <>
      {field.value.length === 0 && <p className="muted">{t('editor.noRules')}</p>}
      <ListField<Rule>
        {...field}
        nameOf={(number) => t('editor.rule', { number })}
        add={t('editor.addRule')}
        empty={{ purpose: '' }}
        most={MOST}
      >
        {(rule, change) => <RuleFields {...{ rule, change }} />}
      </ListField>
    </>
  );
}

function RuleFields({ rule, change }: { rule: Rule; change: (changed: Partial<Rule>) => void }) {
  const { t } = useWords();
  const { data = 'all', to = '', except = [] } = rule;
  const years = (name: 'years' | 'dataYears') => ({
    ...YEARS,
    value: String(rule[name] ?? ''),
    onChange: (text: string) => change({ [name]: text === '' ? undefined : Number(text) }),
  });
  // A file may give a year, a month or a moment, which a date field would show as empty.
  const isDay = /^(\d{4}-\d\d-\d\d)?$/.test(to);
  return (
    <>
      <div className="columns">
        <Nodes scope={rule} change={change} needsPurpose />
        <TextInput {...years('years')} isRequired={to === ''} label={t('editor.years')} />
        <TextInput
          type={isDay ? 'date' : 'text'}
          label={t('editor.to')}
          value={to}
          onChange={(day) => change({ to: day || undefined })}
        />
        <Select
          label={t('editor.data')}
          value={data}
          onChange={(chosen) =>
            change({ data: DATA.find((one) => one === chosen), dataYears: undefined })
          }
          options={DATA.map((one) => [one, t(`editor.data.${one}`)])}
        />
        {data === 'new' && <TextInput {...years('dataYears')} label={t('editor.dataYears')} />}
      </div>
      <ListField<Scope>
        value={except}
        onChange={(holes) => change({ except: holes.length > 0 ? holes : undefined })}
        nameOf={(number) => t('precise.exception', { number })}
        add={t('precise.addException')}
        empty={{}}
        most={MOST}
      >
        {(scope, changeScope) => (
          <div className="columns">
            <Nodes scope={scope} change={changeScope} />
          </div>
        )}
      </ListField>
    </>
  );
}

interface NodesProps {
  readonly scope: Scope;
  readonly change: (changed: Scope) => void;
  readonly needsPurpose?: boolean;
}

function Nodes({ scope, change, needsPurpose }: NodesProps) {
  const { t } = useWords();
  return TREES.map((tree) => (
    <TreeField
      key={tree}
      tree={tree}
      label={t(`scope.${tree}`)}
      isRequired={needsPurpose && tree === 'purpose'}
      value={scope[tree] ?? ROOT}
      onChange={(node) => change({ [tree]: node })}
    />
  ));
}
