import { IdCard } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useMe, useVocabulary } from '../shell/account.js';
import { ROOT } from '../trees/tree.js';
import { TreeField } from '../trees/tree-field.js';
import { Select } from '../ui/fields.js';
import { Empty } from '../ui/states.js';

/** What a request states, with the fields that ask for it. The purpose is never filled in. */
export function useTerms() {
  const { t, capacity } = useVocabulary();
  const { roles = [] } = useMe();
  const [chosen, setChosen] = useState('');
  const [purpose, setPurpose] = useState('');
  const [dataType, setDataType] = useState(ROOT);
  const held = roles.find((one) => JSON.stringify(one) === chosen) ?? roles[0];
  const capacities = roles.map((one) => [JSON.stringify(one), capacity(one)] as const);

  const fields = (
    <>
      <TreeField
        isRequired
        tree="purpose"
        only="leaves"
        label={t('tree.purpose')}
        value={purpose}
        onChange={setPurpose}
      />
      <TreeField
        tree="dataType"
        label={t('scope.dataType')}
        value={dataType}
        onChange={setDataType}
      />
      {roles.length > 1 && (
        <Select
          label={t('terms.capacity')}
          value={JSON.stringify(held)}
          onChange={setChosen}
          options={capacities}
        />
      )}
    </>
  );
  return { terms: { role: '', institution: '', ...held, purpose, dataType }, fields };
}

export function WithRole({ children }: { children: ReactNode }) {
  const { t } = useVocabulary();
  if (useMe().roles?.length) return children;
  return <Empty icon={IdCard} title={t('terms.noRole')} text={t('terms.noRoleText')} />;
}
