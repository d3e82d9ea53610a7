import type { UseMutationResult } from '@tanstack/react-query';
import type { ComponentProps, ReactNode } from 'react';
import { Form as AriaForm } from 'react-aria-components';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';
import { Dialog } from './dialog.js';
import { Failure } from './notice.js';

interface Props extends Pick<ComponentProps<typeof Button>, 'look' | 'icon' | 'isDisabled'> {
  /** What the button says. */
  readonly submit: string;
  readonly onSubmit: () => void;
  /** What submitting set going, for its progress and its failure. */
  readonly action?: Pick<UseMutationResult, 'isPending' | 'error'>;
  readonly beside?: ReactNode;
  readonly children?: ReactNode;
}

export function Form({ submit, onSubmit, action, beside, children, ...button }: Props) {
  return (
    <AriaForm
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        // React lets a dialog's submit event bubble to a form that rendered it.
        event.stopPropagation();
        if (!action?.isPending) onSubmit();
      }}
    >
      {children}
      <Failure error={action?.error ?? null} />
      <div className="actions">
        <Button look="primary" {...button} type="submit" isPending={action?.isPending}>
          {submit}
        </Button>
        {beside}
      </div>
    </AriaForm>
  );
}

export function FormDialog({
  title,
  onClose,
  covers,
  ...form
}: Props & Omit<DialogProps, 'children'>) {
  const { t } = useWords();
  return (
    <Dialog {...{ title, onClose, covers }}>
      <Form {...form} beside={<Button onPress={onClose}>{t('cancel')}</Button>} />
    </Dialog>
  );
}
type DialogProps = ComponentProps<typeof Dialog>;
