import type { ReactNode } from 'react';
import { useAction } from '../api/queries.js';
import type { Change } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { useAnnounce } from '../ui/announcer.js';
import { FormDialog } from '../ui/form.js';
import { carryOut, usePreview } from './change.js';
import { WhatChanges } from './preview.js';

/** Whether each kind can let someone in. Nothing may stand in the way of one that cannot. */
const WIDENS = { grant: false, block: true, pause: false, resume: true, mark: false, unmark: true };

interface Props {
  /** `grant` and `block` are the ends of such rules. */
  readonly kind: keyof typeof WIDENS;
  readonly change: Change;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Shows what a change would do, and makes it. */
export function ChangeDialog({ kind, change, onClose, children }: Props) {
  const { t } = useWords();
  const announce = useAnnounce();
  const preview = usePreview(change);
  const action = useAction(
    () => carryOut(change, WIDENS[kind]).then(onClose),
    () => announce(t(`changed.${kind}`)),
  );
  return (
    <FormDialog
      title={t(`ask.${kind}`)}
      submit={t(`end.${kind}`)}
      isDisabled={WIDENS[kind] && preview.isPending}
      action={action}
      onSubmit={action.mutate}
      onClose={onClose}
    >
      {children}
      <h3>{t('preview.title')}</h3>
      <WhatChanges query={preview} />
    </FormDialog>
  );
}
