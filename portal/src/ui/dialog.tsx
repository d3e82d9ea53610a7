import { X } from 'lucide-react';
import { useState, type ComponentProps, type ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { useWords } from '../i18n/language.js';
import { Button } from './button.js';

interface Props {
  readonly title: string;
  readonly onClose: () => void;
  readonly role?: 'dialog' | 'alertdialog';
  /** It hides all that is behind it, as when the screen is handed to a patient. */
  readonly covers?: boolean;
  readonly children: ReactNode;
}

/** Open for as long as it is rendered. A stray click beside it does not close it. */
export function Dialog({ title, onClose, role, covers, children }: Props) {
  const { t } = useWords();
  return (
    <ModalOverlay className={covers ? 'overlay covers' : 'overlay'} isOpen onOpenChange={onClose}>
      <Modal className="modal">
        <AriaDialog className="dialog stack" role={role}>
          <div className="dialog-head">
            <Heading slot="title">{title}</Heading>
            <Button look="quiet" icon={X} aria-label={t('close')} onPress={onClose} />
          </div>
          {children}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}

interface OpenerProps extends Omit<ComponentProps<typeof Button>, 'children'> {
  readonly label: string;
  readonly children: (close: () => void) => ReactNode;
}

/** A button, and the dialog that it opens. */
export function Opener({ label, children, ...button }: OpenerProps) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button {...button} aria-haspopup="dialog" onPress={() => setOpen(true)}>
        {label}
      </Button>
      {isOpen && children(() => setOpen(false))}
    </>
  );
}
