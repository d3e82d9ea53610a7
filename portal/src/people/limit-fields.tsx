import { useState } from 'react';
import { useVocabulary } from '../shell/account.js';
import { NodesField } from '../trees/nodes-field.js';
import { Choices, Tick } from '../ui/choices.js';

const POWERS = ['both', 'read', 'decide'] as const;

/** The limits of a new delegation, with the fields that ask for them. */
export function useLimits() {
  const { t } = useVocabulary();
  const [power, setPower] = useState<(typeof POWERS)[number]>('both');
  const [isLimited, setLimited] = useState(false);
  const [dataTypes, setDataTypes] = useState<string[]>([]);
  const fields = (
    <>
      <Choices
        label={t('limits.power')}
        value={power}
        onChange={setPower}
        options={POWERS.map((value) => ({
          value,
          label: t(`limits.${value}`),
          hint: t(`limits.${value}.hint`),
        }))}
      />
      <Tick label={t('limits.kinds')} value={isLimited} onChange={setLimited} />
      {isLimited && (
        <NodesField
          tree="dataType"
          only="below-root"
          label={t('scope.dataType')}
          hint={t('limits.kinds.hint')}
          value={dataTypes}
          onChange={setDataTypes}
        />
      )}
    </>
  );
  const limits = { ...(isLimited && { dataTypes }), ...(power !== 'both' && { only: power }) };
  return [limits, fields] as const;
}
