import { useState } from 'react';
import type { Person, SignedForm } from '../api/types.js';
import { dayOf } from '../i18n/days.js';
import { useVocabulary } from '../shell/account.js';
import { Tick } from '../ui/choices.js';
import { TextInput } from '../ui/fields.js';
import { useFields } from '../ui/use-fields.js';

/** Who signs in her place, if anyone, with the fields that ask for it. */
export function useSigner(
  { birthDate }: Pick<Person, 'birthDate'>,
  mayGrant: boolean,
  before?: SignedForm,
) {
  const { t, timeZone } = useVocabulary();
  const [isOther, setOther] = useState(before?.signer !== undefined);
  const [{ until, ...signer }, field] = useFields({
    name: before?.signer?.name ?? '',
    relation: before?.signer?.relation ?? '',
    until: before?.until ? dayOf(Date.parse(before.until) - 1, timeZone) : '',
  });
  // A correction must not drop an end unseen.
  const hasEnd = mayGrant && (isOther || before?.until !== undefined);
  const needsEnd = isOther && birthDate === undefined;
  const fields = (
    <>
      <Tick label={t('signer.other')} value={isOther} onChange={setOther} />
      {(isOther || hasEnd) && (
        <div className="columns">
          {isOther && (
            <>
              <TextInput {...field('name')} isRequired label={t('signer.name')} maxLength={512} />
              <TextInput
                {...field('relation')}
                isRequired
                label={t('signer.relation')}
                maxLength={100}
              />
            </>
          )}
          {hasEnd && (
            <TextInput
              {...field('until')}
              type="date"
              isRequired={needsEnd}
              label={t('signer.until')}
              hint={t('signer.untilHint', { needsEnd })}
            />
          )}
        </div>
      )}
    </>
  );
  const signedBy = {
    signer: isOther ? signer : undefined,
    until: hasEnd && until ? until : undefined,
  };
  return { signedBy, fields };
}
