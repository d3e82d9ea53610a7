import { Printer } from 'lucide-react';
import { encode } from 'uqr';
import type { AnswerOf } from '../api/types.js';
import { useMe, useVocabulary } from '../shell/account.js';
import { Button } from '../ui/button.js';
import { Dialog } from '../ui/dialog.js';
import { Notice } from '../ui/notice.js';

export interface Invited extends AnswerOf<'issueInvitation'> {
  readonly name?: string;
  readonly kind: 'patient' | 'staff';
}

/** An invitation as a letter. Printing the page prints it alone. */
export function Letter({ invited, onClose }: { invited: Invited; onClose: () => void }) {
  const { t, moment, firstDay } = useVocabulary();
  const { name: institution } = useMe();
  const { name, birthDate, kind, link, invitation, expiresAt } = invited;
  return (
    <Dialog title={t('letter.title')} onClose={onClose}>
      {kind === 'patient' && name !== undefined && (
        <Notice title={birthDate ? t('person.born', { name, day: firstDay(birthDate) }) : name}>
          {t('letter.check')}
        </Notice>
      )}
      <Notice tone="warn">{t('letter.once')}</Notice>
      <article className="letter stack">
        <h3>{institution}</h3>
        <p>{name === undefined ? t('letter.hello') : t('letter.dear', { name })}</p>
        <p>{t('letter.text', { institution, kind })}</p>
        <QrCode text={link} label={t('letter.qr')} />
        <p>{t('letter.how', { address: link.replace(/#.*/, '') })}</p>
        <code className="secret">{invitation.replace(/.{4}(?!$)/g, '$& ')}</code>
        <p>{t('letter.expires', { moment: moment(expiresAt) })}</p>
      </article>
      <div className="actions">
        <Button look="primary" icon={Printer} onPress={() => print()}>
          {t('letter.print')}
        </Button>
        <Button onPress={onClose}>{t('done')}</Button>
      </div>
    </Dialog>
  );
}

function QrCode({ text, label }: { text: string; label: string }) {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const dots = data.flatMap((row, y) =>
    row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')),
  );
  return (
    <svg className="qr" role="img" aria-label={label} viewBox={`0 0 ${size} ${size}`}>
      <path d={dots.join('')} />
    </svg>
  );
}
