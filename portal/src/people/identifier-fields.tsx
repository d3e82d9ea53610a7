import { useState } from 'react';
import type { Identifier } from '../api/types.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Select, TextInput } from '../ui/fields.js';

/** A system says whose numbers these are and nothing about a person, so the browser may keep it. */
const STORED = 'placet.identifier-system';

export function useIdentifier() {
  const [offered] = useMe().identifierSystems ?? [];
  const [identifier, set] = useState<Identifier>({
    system: localStorage.getItem(STORED) ?? offered?.system ?? '',
    value: '',
  });
  return [identifier, set] as const;
}

export const rememberSystem = ({ system }: Identifier) =>
  localStorage.setItem(STORED, system.trim());

interface Props {
  readonly identifier: Identifier;
  readonly onChange: (identifier: Identifier) => void;
}

export function IdentifierFields({ identifier, onChange }: Props) {
  const { t } = useVocabulary();
  const { identifierSystems: offered = [] } = useMe();
  const field = (name: keyof Identifier) => ({
    value: identifier[name],
    onChange: (text: string) => onChange({ ...identifier, [name]: text }),
  });
  const known = offered.find(({ system }) => system === identifier.system);
  return (
    <>
      <TextInput isRequired label={t('identifier.value')} maxLength={512} {...field('value')} />
      {offered.length > 0 && (
        <Select
          {...field('system')}
          label={t('identifier.issuer')}
          value={known?.system ?? ''}
          options={[
            ...offered.map(({ system, label }) => [system, label] as const),
            ['', t('identifier.other')],
          ]}
        />
      )}
      {!known && (
        <TextInput isRequired label={t('identifier.system')} maxLength={512} {...field('system')} />
      )}
    </>
  );
}
