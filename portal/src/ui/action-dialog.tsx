import type { ComponentProps } from 'react';
import { useAction } from '../api/queries.js';
import { useAnnounce } from './announcer.js';
import type { Button } from './button.js';
import { Opener } from './dialog.js';
import { FormDialog } from './form.js';

interface Props extends Omit<ComponentProps<typeof FormDialog>, 'action' | 'onSubmit'> {
  readonly run: () => Promise<unknown>;
  /** What is announced afterwards. */
  readonly done: string;
}

/** A form that does one thing, and then closes. */
export function ActionDialog({ run, done, ...dialog }: Props) {
  const announce = useAnnounce();
  const action = useAction(
    () => run().then(dialog.onClose),
    () => announce(done),
  );
  return <FormDialog {...dialog} action={action} onSubmit={action.mutate} />;
}

interface ConfirmProps extends Pick<Props, 'title' | 'run' | 'done' | 'look'> {
  readonly label: string;
  readonly text: string;
  /** What it is done to, where that is too long for a title. */
  readonly about?: string;
  readonly icon?: ComponentProps<typeof Button>['icon'];
  readonly describedBy?: string;
}

/** A button that says what it will do, and asks first. */
export function Confirmed({ label, text, about, icon, describedBy, ...dialog }: ConfirmProps) {
  return (
    <Opener label={label} icon={icon} aria-describedby={describedBy}>
      {(close) => (
        <ActionDialog {...dialog} submit={label} onClose={close}>
          {about && <p className="quote">{about}</p>}
          <p>{text}</p>
        </ActionDialog>
      )}
    </Opener>
  );
}
