import { useWords } from '../i18n/language.js';
import { Button } from './button.js';
import { Dialog } from './dialog.js';
import { Notice } from './notice.js';

interface Props {
  readonly title: string;
  readonly warning: string;
  readonly secret: string;
  readonly onClose: () => void;
}

/** For something that is shown once. */
export function SecretDialog({ title, warning, secret, onClose }: Props) {
  const { t } = useWords();
  return (
    <Dialog title={title} onClose={onClose}>
      <Notice tone="warn">{warning}</Notice>
      <code className="secret">{secret}</code>
      <div className="actions">
        <Button look="primary" onPress={onClose}>
          {t('done')}
        </Button>
      </div>
    </Dialog>
  );
}
