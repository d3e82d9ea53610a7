// The key without which nobody can widen a patient's consent.
import { PenLine } from 'lucide-react';
import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction, useAnswer, useList } from '../api/queries.js';
import type { AnswerOf, ItemOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { signatureFor } from '../patient/change.js';
import { KeyReplacement } from '../patient/key-replacement.js';
import { useAnnounce } from '../ui/announcer.js';
import { Choices } from '../ui/choices.js';
import { Opener } from '../ui/dialog.js';
import { FormDialog } from '../ui/form.js';
import { Item } from '../ui/item.js';
import { Section } from '../ui/page.js';
import { Loaded } from '../ui/states.js';

type Bound = AnswerOf<'getSigningKey'>['key'];
type Passkey = ItemOf<'listBindablePasskeys'>;

export function OwnKey() {
  const { t } = useWords();
  const signing = useAnswer('getSigningKey');
  const bound = signing.data?.key;
  const { data: passkeys = [] } = useList('listBindablePasskeys');
  const inUse = passkeys.find(({ key }) => key.id === bound?.passkey);
  const others = passkeys.filter((one) => one !== inUse);
  const bind = signing.data && others.length > 0 && (
    <Opener icon={PenLine} label={t(bound ? 'ownKey.replace' : 'ownKey.bind')}>
      {(close) => <Binding bound={bound} passkeys={others} onClose={close} />}
    </Opener>
  );
  return (
    <Section title={t('ownKey.title')} lead={t('ownKey.lead')} actions={bind}>
      <KeyReplacement />
      <Loaded query={signing}>
        {({ key }) =>
          key ? (
            <ul className="items">
              <Item
                icon={PenLine}
                tone="good"
                title={inUse?.name ?? t('ownKey.kind', { kind: key.kind })}
              >
                <p className="small muted">
                  {t('ownKey.fingerprint', { start: key.fingerprint.slice(0, 16) })}
                </p>
              </Item>
            </ul>
          ) : (
            <p className="none">{t('ownKey.none')}</p>
          )
        }
      </Loaded>
    </Section>
  );
}

interface BindingProps {
  readonly bound: Bound;
  readonly passkeys: readonly Passkey[];
  readonly onClose: () => void;
}

function Binding({ bound, passkeys, onClose }: BindingProps) {
  const { t } = useWords();
  const announce = useAnnounce();
  const [chosen, setChosen] = useState<string>();
  const [old, setOld] = useState<string>();
  const bind = useAction(
    async ({ key }: Passkey) => {
      const { signWith } = await import('../patient/signature.js');
      const proof = await signWith(key.id, 'bindSigningKey', key);
      const signature = old === 'kept' ? await signatureFor('bindSigningKey', key) : undefined;
      return call('bindSigningKey', { body: { key, proof }, signature });
    },
    ({ pending }) => {
      onClose();
      announce(t(pending ? 'ownKey.pending' : 'ownKey.bound'));
    },
  );
  const passkey = passkeys.find(({ key }) => key.id === chosen);
  return (
    <FormDialog
      title={t(bound ? 'ownKey.replace' : 'ownKey.bind')}
      submit={t('continue')}
      action={bind}
      onSubmit={() => passkey && bind.mutate(passkey)}
      onClose={onClose}
    >
      <p>{t('ownKey.consequence')}</p>
      <Choices
        label={t('ownKey.which')}
        value={chosen}
        onChange={setChosen}
        options={passkeys.map(({ key, name }) => {
          return { value: key.id, label: name ?? t('ownKey.kind', { kind: key.kind }) };
        })}
      />
      {bound?.passkey !== undefined && (
        <Choices
          label={t('ownKey.old')}
          value={old}
          onChange={setOld}
          options={(['kept', 'lost'] as const).map((value) => {
            return { value, label: t(`ownKey.${value}`) };
          })}
        />
      )}
    </FormDialog>
  );
}
