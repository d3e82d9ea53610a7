import { Siren } from 'lucide-react';
import { useState } from 'react';
import { useAnswer } from '../api/queries.js';
import type { BodyOf, Identifier } from '../api/types.js';
import { PolicyText } from '../emergencies/emergency-row.js';
import { IdentifierFields } from '../people/identifier-fields.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Opener } from '../ui/dialog.js';
import { Select, TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { Notice } from '../ui/notice.js';

interface Props {
  readonly patient: Identifier;
  readonly onPatient: (patient: Identifier) => void;
  readonly action: Parameters<typeof FormDialog>[0]['action'];
  readonly onDeclare: (request: BodyOf<'requestEmergencyAccess'>) => void;
}

/** Shown only to someone who holds a role that the policy names. */
export function EmergencyButton({ patient, onPatient, action, onDeclare }: Props) {
  const words = useVocabulary();
  const { t, trees } = words;
  const { roles = [] } = useMe();
  const { policy } = useAnswer('getEmergencyPolicy').data ?? {};
  const [reason, setReason] = useState('');
  const [chosen, setChosen] = useState('0');
  const held = roles.filter(({ role }) =>
    policy?.roles.some((id) => trees.role.contains(id, role)),
  );
  const capacity = held[Number(chosen)];
  if (!capacity) return null;
  const options = held.map((one, index) => [String(index), words.capacity(one)] as const);
  return (
    <Opener icon={Siren} label={t('emergency.access')}>
      {(close) => (
        <FormDialog
          title={t('emergency.access')}
          submit={t('emergency.declare')}
          look="danger"
          action={action}
          onSubmit={() => onDeclare({ ...capacity, patient, reason })}
          onClose={close}
        >
          <Notice tone="warn" title={t('emergency.warning')}>
            <PolicyText policy={policy} />
          </Notice>
          <IdentifierFields identifier={patient} onChange={onPatient} />
          {held.length > 1 && (
            <Select
              label={t('terms.capacity')}
              value={chosen}
              onChange={setChosen}
              options={options}
            />
          )}
          <TextInput
            isRequired
            lines={3}
            maxLength={2_000}
            label={t('reason')}
            hint={t('note.hint')}
            value={reason}
            onChange={setReason}
          />
        </FormDialog>
      )}
    </Opener>
  );
}
