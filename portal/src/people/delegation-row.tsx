import { UsersRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../api/call.js';
import type { ItemOf } from '../api/types.js';
import { useVocabulary } from '../shell/account.js';
import { Confirmed } from '../ui/action-dialog.js';
import { Item } from '../ui/item.js';
import { Badge } from '../ui/notice.js';

interface Props {
  readonly delegation: ItemOf<'listDelegations'>;
  readonly children?: ReactNode;
}

export function DelegationRow({ delegation, children }: Props) {
  const { t, lastDay, label } = useVocabulary();
  const { id, kind, state, you, to, atMajority, recordedBy } = delegation;
  const names = {
    patient: delegation.patient.name ?? t('entry.someone'),
    delegate: delegation.delegate.name ?? t('entry.someone'),
  };
  const isLive = state === 'active' || state === 'offered';
  const mayEnd = kind === 'proxy' || you !== 'patient';
  const details = [
    isLive && t(atMajority ? 'delegation.untilMajority' : 'scope.until', { day: lastDay(to) }),
    recordedBy && t('delegation.recordedBy', { institution: label('institution', recordedBy) }),
  ];
  const end = (
    <Confirmed
      label={t('delegation.end')}
      title={t('delegation.endTitle')}
      text={t('delegation.endText', { kind })}
      describedBy={id}
      run={() => call('endDelegation', { params: { id } })}
      done={t('delegation.hasEnded')}
    />
  );
  return (
    <Item
      icon={UsersRound}
      tone={state === 'active' ? 'good' : undefined}
      title={t(`delegation.of.${you}`, { kind, ...names })}
      titleId={id}
      badge={state !== 'active' && <Badge>{t(`delegation.${state}`)}</Badge>}
      below={
        isLive &&
        mayEnd && (
          <>
            {children}
            {end}
          </>
        )
      }
    >
      <p className="small muted">{details.filter(Boolean).join(' · ')}</p>
    </Item>
  );
}
