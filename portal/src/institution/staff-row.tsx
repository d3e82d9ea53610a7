import { Mail, Plus, UserRound, X } from 'lucide-react';
import { call } from '../api/call.js';
import { useAction } from '../api/queries.js';
import type { ItemOf } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { TreePicker } from '../trees/tree-field.js';
import { ActionDialog } from '../ui/action-dialog.js';
import { useAnnounce } from '../ui/announcer.js';
import { Button } from '../ui/button.js';
import { Opener } from '../ui/dialog.js';
import { Item } from '../ui/item.js';
import { Badge, Failure } from '../ui/notice.js';
import type { Invited } from './letter.js';
import { ShutOut } from './shut-out.js';

type Person = ItemOf<'listProcessors'>;

const CONSEQUENCES = ['signIns', 'roles', 'deletions', 'return'] as const;

export function StaffRow({
  person,
  onInvited,
}: {
  person: Person;
  onInvited: (invited: Invited) => void;
}) {
  const { t, label } = useVocabulary();
  const announce = useAnnounce();
  const { id: processor, name, roles, standing, shutOut } = person;
  const state = shutOut ? 'shutOut' : (standing ?? 'guest');
  const assign = useAction(
    (role: string) => call('assignRole', { body: { processor, role } }),
    ({ role }) => announce(t('role.assigned', { name, role: label('role', role) })),
  );
  const invite = useAction(
    () => call('issueInvitation', { body: { processor } }),
    (answer) => onInvited({ ...answer, name, kind: 'staff' }),
  );
  const actions = (
    <>
      {roles.map((role) => (
        <Opener
          key={role}
          icon={X}
          label={label('role', role)}
          aria-label={t('role.revokeNamed', { name, role: label('role', role) })}
        >
          {(close) => <RevokeRole {...{ person, role }} onClose={close} />}
        </Opener>
      ))}
      {!shutOut && (
        <Opener look="quiet" icon={Plus} label={t('role.assign')} aria-describedby={processor}>
          {(close) => (
            <TreePicker
              title={t('role.for', { name })}
              tree="role"
              only="leaves"
              onPick={assign.mutate}
              onClose={close}
            />
          )}
        </Opener>
      )}
      {standing && (
        <Button
          look="quiet"
          icon={Mail}
          aria-describedby={processor}
          isPending={invite.isPending}
          onPress={() => invite.mutate()}
        >
          {t(shutOut ? 'shutOut.letIn' : 'staff.inviteAgain')}
        </Button>
      )}
      {standing && !shutOut && (
        <ShutOut
          name={name}
          consequences={CONSEQUENCES.map((one) => t(`shutOut.processor.${one}`))}
          run={() => call('shutOutProcessor', { params: { id: processor } })}
          describedBy={processor}
        />
      )}
    </>
  );
  return (
    <Item
      icon={UserRound}
      title={name}
      titleId={processor}
      badge={state !== 'active' && <Badge tone={shutOut && 'warn'}>{t(`standing.${state}`)}</Badge>}
      below={actions}
    >
      {roles.length === 0 && <p className="small muted">{t('role.none')}</p>}
      <Failure error={assign.error ?? invite.error} />
    </Item>
  );
}

function RevokeRole({
  person,
  role,
  onClose,
}: {
  person: Person;
  role: string;
  onClose: () => void;
}) {
  const { t, label } = useVocabulary();
  const names = { name: person.name, role: label('role', role) };
  return (
    <ActionDialog
      title={t('role.revokeNamed', names)}
      submit={t('role.revoke')}
      look="danger"
      run={() => call('revokeRole', { params: { processor: person.id, role } })}
      done={t('role.revoked', names)}
      onClose={onClose}
    >
      <p>{t('role.revokeText', names)}</p>
    </ActionDialog>
  );
}
