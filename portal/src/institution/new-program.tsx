import { useState } from 'react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import type { BodyOf, ItemOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { TreeField } from '../trees/tree-field.js';
import { Choices } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';
import { FormDialog } from '../ui/form.js';
import { Notice } from '../ui/notice.js';
import { SecretDialog } from '../ui/secret-dialog.js';
import { useFields } from '../ui/use-fields.js';

type Proof = ItemOf<'listPrograms'>['proof'];
const PROOFS: readonly Proof[] = ['keys', 'key-set-url', 'secret'];

/** The node checks what is in it. */
function keySetIn(text: string): BodyOf<'registerProgram'>['keySet'] {
  try {
    return JSON.parse(text) as BodyOf<'registerProgram'>['keySet'];
  } catch {
    return undefined;
  }
}

export function NewProgram({ onClose }: { onClose: () => void }) {
  const { t } = useWords();
  const [proof, setProof] = useState<Proof>();
  const blank = { name: '', role: '', purpose: '', scopes: 'system/*.rs', keys: '', url: '' };
  const [{ name, role, purpose, scopes, keys, url }, field] = useFields(blank);
  const keySet = proof === 'keys' ? keySetIn(keys) : undefined;
  const isUnreadable = proof === 'keys' && !keySet;
  const register = useAction(
    () => {
      const terms = {
        name,
        role,
        purpose: purpose || undefined,
        scopes: scopes.trim().split(/\s+/),
      };
      const keySetUrl = proof === 'key-set-url' ? url.trim() : undefined;
      return call('registerProgram', { body: { ...terms, keySet, keySetUrl } });
    },
    ({ secret }) => {
      if (secret === undefined) onClose();
    },
  );
  const { secret } = register.data ?? {};
  if (secret !== undefined) {
    return (
      <SecretDialog
        title={t('program.secret')}
        warning={t('token.once')}
        {...{ secret, onClose }}
      />
    );
  }
  return (
    <FormDialog
      title={t('program.register')}
      submit={t('program.register.do')}
      action={register}
      // Without its keys it would get a secret, which nobody asked for.
      onSubmit={() => isUnreadable || register.mutate()}
      onClose={onClose}
    >
      <TextInput isRequired label={t('name')} hint={t('program.nameHint')} {...field('name')} />
      <TreeField
        isRequired
        tree="role"
        only="leaves"
        label={t('program.role')}
        {...field('role')}
      />
      <TreeField
        tree="purpose"
        only="leaves"
        label={t('tree.purpose')}
        hint={t('program.purposeHint')}
        {...field('purpose')}
      />
      <TextInput
        isRequired
        label={t('program.scopes')}
        hint={t('program.scopesHint')}
        {...field('scopes')}
      />
      <Choices
        label={t('program.proof')}
        value={proof}
        onChange={setProof}
        options={PROOFS.map((value) => ({ value, label: t(`program.proof.${value}`) }))}
      />
      {proof === 'keys' && (
        <TextInput isRequired lines={4} label={t('program.keys')} {...field('keys')} />
      )}
      {isUnreadable && keys !== '' && (
        <Notice tone="bad" role="alert">
          {t('program.keysUnreadable')}
        </Notice>
      )}
      {proof === 'key-set-url' && (
        <TextInput
          isRequired
          label={t('program.url')}
          hint={t('program.urlHint')}
          {...field('url')}
        />
      )}
    </FormDialog>
  );
}
