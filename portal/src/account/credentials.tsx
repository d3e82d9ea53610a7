import { Building2, Fingerprint, Plus, Terminal } from 'lucide-react';
import { call } from '../api/call.js';
import { leaveAfter } from '../api/leave.js';
import { useAction } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { useWords } from '../i18n/language.js';
import { useSignIn } from '../sign-in/state.js';
import { useAnnounce } from '../ui/announcer.js';
import { Opener } from '../ui/dialog.js';
import { FormDialog } from '../ui/form.js';
import { Item } from '../ui/item.js';
import { Badge, Notice } from '../ui/notice.js';
import { Section } from '../ui/page.js';
import { NewPasskey, NewToken } from './new-credential.js';

type Credential = ItemOf<'listCredentials'>;

const ICONS = { passkey: Fingerprint, oidc: Building2, token: Terminal };

export function Credentials({ all }: { all: readonly Credential[] }) {
  const { t } = useWords();
  const hasPasskeys = useSignIn().data?.passkeys;
  const waysIn = all.filter(({ kind }) => kind !== 'token');
  const list = (some: readonly Credential[], none: string) =>
    some.length === 0 ? (
      <p className="none">{none}</p>
    ) : (
      <ul className="items">
        {some.map((one) => (
          <Row key={one.id} credential={one} isLast={waysIn.length === 1 && waysIn[0] === one} />
        ))}
      </ul>
    );
  const addPasskey = (
    <Opener icon={Plus} label={t('passkey.add')}>
      {(close) => <NewPasskey onClose={close} />}
    </Opener>
  );
  const addToken = (
    <Opener icon={Plus} label={t('token.add')}>
      {(close) => <NewToken onClose={close} />}
    </Opener>
  );
  const tokens = all.filter(({ kind }) => kind === 'token');
  return (
    <>
      <Section
        title={t('passkey.title')}
        lead={t('passkey.lead')}
        actions={hasPasskeys && addPasskey}
      >
        {list(waysIn, t('passkey.none'))}
      </Section>
      <Section title={t('token.title')} lead={t('token.lead')} actions={addToken}>
        {list(tokens, t('token.none'))}
      </Section>
    </>
  );
}

function Row({ credential, isLast }: { credential: Credential; isLast: boolean }) {
  const { t, day, moment } = useWords();
  const { kind, staff, createdAt, lastUsedAt, expiresAt, current } = credential;
  const name = credential.name ?? t('credential.kind', { kind });
  const details = [
    staff,
    t('credential.made', { day: day(createdAt) }),
    lastUsedAt && t('credential.used', { moment: moment(lastUsedAt) }),
    expiresAt && t('credential.expires', { moment: moment(expiresAt) }),
  ];
  return (
    <Item
      icon={ICONS[kind]}
      title={name}
      badge={current && <Badge tone="good">{t('credential.current')}</Badge>}
      actions={
        <Opener label={t('remove')} aria-label={t('removeNamed', { name })}>
          {(close) => <Revoke {...{ credential, name, isLast }} onClose={close} />}
        </Opener>
      }
    >
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
    </Item>
  );
}

interface RevokeProps {
  readonly credential: Credential;
  readonly name: string;
  readonly isLast: boolean;
  readonly onClose: () => void;
}

function Revoke({ credential: { id, current }, name, isLast, onClose }: RevokeProps) {
  const { t } = useWords();
  const announce = useAnnounce();
  const send = () => call('revokeCredential', { params: { id } });
  const revoke = useAction<unknown>(
    () => (current ? leaveAfter('signed-out', send) : send()),
    () => announce(t('credential.removed', { name })),
  );
  return (
    <FormDialog
      title={t('credential.remove', { name })}
      submit={t('remove')}
      look="danger"
      action={revoke}
      onSubmit={revoke.mutate}
      onClose={onClose}
    >
      <p>{t('credential.removeText', { current })}</p>
      {isLast && <Notice tone="warn">{t('credential.last')}</Notice>}
    </FormDialog>
  );
}
